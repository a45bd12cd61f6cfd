-- Monads that can do input and output.
module Control.Monad.IO.Class (MonadIO (..)) where

import Control.Monad.Classes
