-- Another name for Control.Monad.Trans.State, which is lazy.
module Control.Monad.Trans.State.Strict (module Control.Monad.Trans.State) where

import Control.Monad.Trans.State
