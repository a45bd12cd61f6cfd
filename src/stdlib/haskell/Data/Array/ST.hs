-- Mutable arrays in the ST monad.
module Data.Array.ST (module Data.Array.MArray, STArray, STUArray, runSTArray, runSTUArray) where

import Control.Monad.ST (ST, runST)
import Data.Array (Array)
import Data.Array.Base
import Data.Array.MArray
import Data.Array.Mutable
import Data.STRef (STRef, newSTRef, readSTRef, writeSTRef)

newtype STArray s i e = STArray (STRef s (Array i e)) deriving Eq
newtype STUArray s i e = STUArray (STRef s (Array i e)) deriving Eq

instance MArray (STArray s) e (ST s) where
  allocate a = fmap STArray (newSTRef a)
  contents (STArray ref) = readSTRef ref
  replace (STArray ref) _ a = writeSTRef ref a

instance Unboxed e => MArray (STUArray s) e (ST s) where
  allocate a = fmap STUArray (newSTRef a)
  allocateBlank ends = newArray ends zeroed
  contents (STUArray ref) = readSTRef ref
  replace (STUArray ref) !_ a = writeSTRef ref a

runSTArray :: ST s (STArray s i e) -> Array i e
runSTArray action = runST (action >>= \(STArray ref) -> readSTRef ref)

runSTUArray :: ST s (STUArray s i e) -> UArray i e
runSTUArray action = UArray (runST (action >>= \(STUArray ref) -> readSTRef ref))
