-- The monad that adds nothing.
module Control.Monad.Identity (Identity (..), module Control.Monad) where

import Control.Monad
import Data.Functor.Identity
