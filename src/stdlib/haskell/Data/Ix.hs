-- Types whose ranges can be numbered, so that they can index an array.
module Data.Ix (Ix (..)) where

import Data.Word (Word)

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  index bounds i
    | inRange bounds i = length (takeWhile (/= i) (range bounds))
    | otherwise = error "Error in array index"
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  rangeSize (lo, hi) = if inRange (lo, hi) hi then index (lo, hi) hi + 1 else 0

outOfRange :: Show a => String -> (a, a) -> a -> b
outOfRange name bounds i = errorWithoutStackTrace
  ("Ix{" ++ name ++ "}.index: Index (" ++ show i ++ ") out of range (" ++ show bounds ++ ")")

instance Ix Int where
  range (lo, hi) = [lo .. hi]
  index (lo, hi) i = if lo <= i && i <= hi then i - lo else outOfRange "Int" (lo, hi) i
  inRange (lo, hi) i = lo <= i && i <= hi

instance Ix Integer where
  range (lo, hi) = [lo .. hi]
  index (lo, hi) i =
    if lo <= i && i <= hi then fromInteger (i - lo) else outOfRange "Integer" (lo, hi) i
  inRange (lo, hi) i = lo <= i && i <= hi

instance Ix Word where
  range (lo, hi) = [lo .. hi]
  index bounds i = enumIndex "Word" bounds i
  inRange (lo, hi) i = lo <= i && i <= hi

instance Ix Char where
  range (lo, hi) = [lo .. hi]
  index bounds i = enumIndex "Char" bounds i
  inRange (lo, hi) i = lo <= i && i <= hi

instance Ix Bool where
  range (lo, hi) = [lo .. hi]
  index bounds i = enumIndex "Bool" bounds i
  inRange (lo, hi) i = lo <= i && i <= hi

instance Ix Ordering where
  range (lo, hi) = [lo .. hi]
  index bounds i = enumIndex "Ordering" bounds i
  inRange (lo, hi) i = lo <= i && i <= hi

enumIndex :: (Ord a, Enum a, Show a) => String -> (a, a) -> a -> Int
enumIndex name (lo, hi) i =
  if lo <= i && i <= hi then fromEnum i - fromEnum lo else outOfRange name (lo, hi) i

instance Ix () where
  range _ = [()]
  index _ _ = 0
  inRange _ _ = True

instance (Ix a, Ix b) => Ix (a, b) where
  range ((a, b), (x, y)) = [(i, j) | i <- range (a, x), j <- range (b, y)]
  index ((a, b), (x, y)) (i, j)
    | inRange (a, x) i && inRange (b, y) j = index (a, x) i * rangeSize (b, y) + index (b, y) j
    | otherwise = errorWithoutStackTrace "Error in array index"
  inRange ((a, b), (x, y)) (i, j) = inRange (a, x) i && inRange (b, y) j

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range (lo, hi) = [(i, j, k) | ((i, j), k) <- range (nest3 lo, nest3 hi)]
  index (lo, hi) i = index (nest3 lo, nest3 hi) (nest3 i)
  inRange (lo, hi) i = inRange (nest3 lo, nest3 hi) (nest3 i)

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range (lo, hi) = [(i, j, k, l) | ((i, j), (k, l)) <- range (nest4 lo, nest4 hi)]
  index (lo, hi) i = index (nest4 lo, nest4 hi) (nest4 i)
  inRange (lo, hi) i = inRange (nest4 lo, nest4 hi) (nest4 i)

nest3 :: (a, b, c) -> ((a, b), c)
nest3 (i, j, k) = ((i, j), k)

nest4 :: (a, b, c, d) -> ((a, b), (c, d))
nest4 (i, j, k, l) = ((i, j), (k, l))

-- What `deriving Ix` calls, for an enumeration.

derivedRange :: (a, a) -> [a]
derivedRange (lo, hi) = primEnumFromTo lo hi

derivedIndex :: (a, a) -> a -> Int
derivedIndex (lo, hi) i
  | derivedInRange (lo, hi) i = position i - position lo
  | otherwise = errorWithoutStackTrace "Error in array index"

derivedInRange :: (a, a) -> a -> Bool
derivedInRange (lo, hi) i = position lo <= position i && position i <= position hi

position :: a -> Int
position x = primFromEnum x
