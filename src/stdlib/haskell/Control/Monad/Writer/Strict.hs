-- Another name for Control.Monad.Writer, which is lazy.
module Control.Monad.Writer.Strict (module Control.Monad.Writer) where

import Control.Monad.Writer
