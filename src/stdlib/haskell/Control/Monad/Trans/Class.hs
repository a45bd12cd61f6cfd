-- Lifting an action through one transformer.
module Control.Monad.Trans.Class (MonadTrans (..)) where

import Control.Monad.Classes
