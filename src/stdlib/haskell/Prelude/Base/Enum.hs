-- Enumerations, ranges and bounds.
module Prelude.Base where

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromTo, enumFromThen :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromTo x limit = map toEnum [fromEnum x .. fromEnum limit]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromThenTo x y limit = map toEnum [fromEnum x, fromEnum y .. fromEnum limit]

class Bounded a where
  minBound, maxBound :: a

-- toEnum has no value to go by, so each derived instance has its own.
instance Enum Structural where
  fromEnum = primFromEnum
  succ = primSucc
  pred = primPred
  enumFrom = primEnumFrom
  enumFromTo = primEnumFromTo
  enumFromThen = primEnumFromThen
  enumFromThenTo = primEnumFromThenTo

instance Enum Int where
  toEnum n = n
  fromEnum = primFromEnum
  succ = primSucc
  pred = primPred
  enumFrom = primEnumFrom
  enumFromTo = primEnumFromTo
  enumFromThen = primEnumFromThen
  enumFromThenTo = primEnumFromThenTo

instance Enum Integer where
  toEnum = primToInteger
  fromEnum = primFromEnum
  succ = primSucc
  pred = primPred
  enumFrom = primEnumFrom
  enumFromTo = primEnumFromTo
  enumFromThen = primEnumFromThen
  enumFromThenTo = primEnumFromThenTo

instance Enum Char where
  toEnum = primChr
  fromEnum = primFromEnum
  succ = primSucc
  pred = primPred
  enumFrom = primEnumFrom
  enumFromTo = primEnumFromTo
  enumFromThen = primEnumFromThen
  enumFromThenTo = primEnumFromThenTo

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromTo x limit = takeWhile (<= limit + 0.5) (enumFrom x)
  enumFromThen x y = stepsFrom x (y - x) 0
  enumFromThenTo x y limit = stepsTo x y limit

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromTo x limit = takeWhile (<= limit + 0.5) (enumFrom x)
  enumFromThen x y = stepsFrom x (y - x) 0
  enumFromThenTo x y limit = stepsTo x y limit

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromTo x limit = takeWhile (<= limit + 0.5) (enumFrom x)
  enumFromThen x y = stepsFrom x (y - x) 0
  enumFromThenTo x y limit = stepsTo x y limit

-- Each element is worked out from the first, so that rounding errors do not add up.
stepsFrom :: Num a => a -> a -> a -> [a]
stepsFrom start step k = let x = start + k * step in x `seq` (x : stepsFrom start step (k + 1))

-- A range of fractions goes on until half a step beyond its limit.
stepsTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
stepsTo x y limit = takeWhile (if y >= x then (<= edge) else (>= edge)) (stepsFrom x (y - x) 0)
  where edge = limit + (y - x) / 2

instance Bounded Int where
  minBound = -9223372036854775807 - 1
  maxBound = 9223372036854775807

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

deriving instance Enum Bool
deriving instance Enum Ordering
deriving instance Enum ()
deriving instance Bounded Bool
deriving instance Bounded Ordering
deriving instance Bounded ()
deriving instance (Bounded a, Bounded b) => Bounded (a, b)
deriving instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c)
