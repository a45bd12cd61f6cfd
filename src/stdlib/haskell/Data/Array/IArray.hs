-- The functions of Data.Array, for boxed and unboxed arrays alike.
module Data.Array.IArray
  ( module Data.Ix, IArray, Array, array, listArray, accumArray, (!), bounds, indices, elems,
    assocs, (//), accum, amap, ixmap
  ) where

import Data.Array (Array)
import qualified Data.Array as Boxed
import Data.Array.Base
import Data.Ix

infixl 9 !, //

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array ends pairs = start // pairs
  where start = fromBoxed (Boxed.accumArray const (blank start) ends [])

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray ends xs = result
  where result = fromBoxed (Boxed.listArray ends (foldr keep (repeat (blank result)) xs))
        keep x rest = storing result x (x : rest)

accumArray :: (IArray a e, Ix i) => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
accumArray f z ends pairs = fromBoxed (Boxed.accumArray f z ends pairs)

(!) :: (IArray a e, Ix i) => a i e -> i -> e
a ! i = boxed a Boxed.! i

bounds :: (IArray a e, Ix i) => a i e -> (i, i)
bounds a = Boxed.bounds (boxed a)

indices :: (IArray a e, Ix i) => a i e -> [i]
indices a = range (bounds a)

elems :: (IArray a e, Ix i) => a i e -> [e]
elems a = Boxed.elems (boxed a)

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs a = Boxed.assocs (boxed a)

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
a // pairs = fromBoxed (boxed a Boxed.// [storing a x (i, x) | (i, x) <- pairs])

accum :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(i, x)] -> a i e
accum f a pairs = fromBoxed (Boxed.accum f (boxed a) pairs)

amap :: (IArray a x, IArray a e, Ix i) => (x -> e) -> a i x -> a i e
amap f a = listArray (bounds a) (map f (elems a))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap ends f a = listArray ends [a ! f i | i <- range ends]
