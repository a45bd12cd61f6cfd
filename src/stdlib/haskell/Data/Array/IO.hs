-- Mutable arrays in the IO monad.
module Data.Array.IO (module Data.Array.MArray, IOArray, IOUArray) where

import Data.Array (Array)
import Data.Array.Base
import Data.Array.MArray
import Data.Array.Mutable
import Data.IORef (IORef, newIORef, readIORef, writeIORef)

newtype IOArray i e = IOArray (IORef (Array i e)) deriving Eq
newtype IOUArray i e = IOUArray (IORef (Array i e)) deriving Eq

instance MArray IOArray e IO where
  allocate a = fmap IOArray (newIORef a)
  contents (IOArray ref) = readIORef ref
  replace (IOArray ref) _ a = writeIORef ref a

instance Unboxed e => MArray IOUArray e IO where
  allocate a = fmap IOUArray (newIORef a)
  allocateBlank ends = newArray ends zeroed
  contents (IOUArray ref) = readIORef ref
  replace (IOUArray ref) !_ a = writeIORef ref a
