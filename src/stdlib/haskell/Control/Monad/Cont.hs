-- The monad of continuations, with what is commonly used beside it.
module Control.Monad.Cont
  ( module Control.Monad.Trans.Cont, module Control.Monad, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Trans
import Control.Monad.Trans.Cont hiding (evalCont, evalContT, reset, shift)
