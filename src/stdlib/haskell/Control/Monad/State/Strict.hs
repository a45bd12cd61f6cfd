-- Another name for Control.Monad.State, which is lazy.
module Control.Monad.State.Strict (module Control.Monad.State) where

import Control.Monad.State
