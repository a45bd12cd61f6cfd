-- Immutable arrays, as balanced trees. The elements are not evaluated, so they may refer to the
-- array itself.
module Data.Array
  ( module Data.Ix, Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs,
    (//), accum, ixmap
  ) where

import Data.Ix

infixl 9 !, //

data Array i e = Array !i !i !(Tree e)

-- A fork holds the number of elements to its left.
data Tree e = Empty | Leaf e | Fork !Int !(Tree e) !(Tree e) deriving (Functor, Traversable)

instance Foldable Tree where
  foldr _ z Empty = z
  foldr f z (Leaf x) = f x z
  foldr f z (Fork _ l r) = foldr f (foldr f z r) l

instance (Ix i, Eq e) => Eq (Array i e) where
  a == b = if null a then null b else bounds a == bounds b && elems a == elems b

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec d a = showParen (d > 9)
    (showString "array " . showsPrec 11 (bounds a) . showChar ' ' . showsPrec 11 (assocs a))

instance Functor (Array i) where
  fmap f (Array lo hi tree) = Array lo hi (fmap f tree)

instance Foldable (Array i) where
  foldr f z (Array _ _ tree) = foldr f z tree
  length (Array _ _ tree) = count tree

instance Traversable (Array i) where
  traverse f (Array lo hi tree) = fmap (Array lo hi) (traverse f tree)

count :: Tree e -> Int
count Empty = 0
count (Leaf _) = 1
count (Fork n _ r) = n + count r

missing :: e
missing = errorWithoutStackTrace "(Array.!): undefined array element"

-- A tree of the first n elements, and the others.
build :: Int -> [e] -> (Tree e, [e])
build 1 (x:xs) = (Leaf x, xs)
build 0 xs = (Empty, xs)
build n [] = (copies n missing, [])
build n xs = case build half xs of
  (l, ys) -> case build (n - half) ys of
    (r, zs) -> (Fork half l r, zs)
  where half = n `div` 2

-- Equal halves are shared.
copies :: Int -> e -> Tree e
copies 0 _ = Empty
copies 1 x = Leaf x
copies n x = if even n then Fork (n `div` 2) half half else Fork (n - 1) (copies (n - 1) x) (Leaf x)
  where half = copies (n `div` 2) x

fetch :: Int -> Tree e -> e
fetch !_ (Leaf x) = x
fetch k (Fork n l r) = if k < n then fetch k l else fetch (k - n) r
fetch _ Empty = missing

store :: Int -> e -> Tree e -> Tree e
store !_ x (Leaf _) = Leaf x
store k x (Fork n l r) = if k < n then Fork n (store k x l) r else Fork n l (store (k - n) x r)
store _ _ Empty = missing

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array ends pairs = listArray ends [] // pairs

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray (lo, hi) xs = Array lo hi (fst (build (rangeSize (lo, hi)) xs))

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f z (lo, hi) pairs = accum f (Array lo hi (copies (rangeSize (lo, hi)) z)) pairs

(!) :: Ix i => Array i e -> i -> e
Array lo hi tree ! i = fetch (index (lo, hi) i) tree

bounds :: Array i e -> (i, i)
bounds (Array lo hi _) = (lo, hi)

indices :: Ix i => Array i e -> [i]
indices a = range (bounds a)

elems :: Array i e -> [e]
elems (Array _ _ tree) = foldr (:) [] tree

assocs :: Ix i => Array i e -> [(i, e)]
assocs a = zip (indices a) (elems a)

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
a // [] = a
Array lo hi tree // ((i, x):pairs) = Array lo hi (store (index (lo, hi) i) x tree) // pairs

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum _ a [] = a
accum f (Array lo hi tree) ((i, x):pairs) = new `seq` accum f (Array lo hi (store k new tree)) pairs
  where k = index (lo, hi) i
        new = f (fetch k tree) x

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap ends f a = listArray ends [a ! f i | i <- range ends]
