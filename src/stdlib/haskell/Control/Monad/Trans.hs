-- Lifting an action into a transformed monad.
module Control.Monad.Trans (MonadTrans (..), MonadIO (..)) where

import Control.Monad.Classes
