-- What Data.Array.ST and Data.Array.IO share. A mutable array is a reference to an immutable one.
module Data.Array.Mutable
  ( MArray (..), newArray, newArray_, newListArray, readArray, writeArray, getBounds, getElems,
    getAssocs, mapArray, freeze, thaw
  ) where

import Data.Array
import Data.Array.Base

class Monad m => MArray a e m where
  allocate :: Array i e -> m (a i e)
  allocateBlank :: Ix i => (i, i) -> m (a i e)
  allocateBlank ends = newArray ends (errorWithoutStackTrace "MArray: undefined array element")
  contents :: a i e -> m (Array i e)
  -- Is given the new element too, which an unboxed array evaluates.
  replace :: a i e -> e -> Array i e -> m ()

newArray :: (MArray a e m, Ix i) => (i, i) -> e -> m (a i e)
newArray ends x = allocate $! accumArray const x ends []

newArray_ :: (MArray a e m, Ix i) => (i, i) -> m (a i e)
newArray_ ends = allocateBlank ends

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray ends xs = do
  ref <- newArray_ ends
  blanks <- getElems ref
  (allocate $! listArray ends (xs ++ blanks)) `asTypeOf` return ref

readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray ref i = do
  a <- contents ref
  -- A bad index fails at once, while a good one leaves the element unevaluated.
  if inRange (bounds a) i then return (a ! i) else return $! a ! i

writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray ref i x = do
  a <- contents ref
  replace ref x $! a // [(i, x)]

getBounds :: (MArray a e m, Ix i) => a i e -> m (i, i)
getBounds ref = fmap bounds (contents ref)

getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems ref = fmap elems (contents ref)

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs ref = fmap assocs (contents ref)

mapArray :: (MArray a x m, MArray a e m, Ix i) => (x -> e) -> a i x -> m (a i e)
mapArray f ref = contents ref >>= \a -> allocate (fmap f a)

freeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze ref = fmap fromBoxed (contents ref)

thaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw a = allocate (boxed a)
