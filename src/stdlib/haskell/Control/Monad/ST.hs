-- Actions on references that cannot be seen from outside, and so give a pure value.
module Control.Monad.ST (ST, RealWorld, runST, stToIO) where

data RealWorld

stToIO :: ST RealWorld a -> IO a
stToIO action = primCoerce action
