-- Ways of combining values that need no neutral one.
module Data.Semigroup
  ( Semigroup (..), stimesMonoid, mtimesDefault, Min (..), Max (..), First (..),
    Last (..), Arg (..), ArgMin, ArgMax, Sum (..), Product (..), All (..), Any (..), Dual (..),
    Endo (..)
  ) where

import Data.List.NonEmpty (NonEmpty (..))
import Data.Monoid (All (..), Any (..), Dual (..), Endo (..), Product (..), Sum (..))

stimesMonoid, mtimesDefault :: (Integral b, Monoid a) => b -> a -> a
stimesMonoid n x = if n == 0 then mempty else stimes n x
mtimesDefault n x = stimesMonoid n x

newtype Min a = Min { getMin :: a } deriving (Eq, Ord, Show, Bounded, Functor)

instance Ord a => Semigroup (Min a) where
  Min x <> Min y = Min (min x y)

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = Min maxBound

newtype Max a = Max { getMax :: a } deriving (Eq, Ord, Show, Bounded, Functor)

instance Ord a => Semigroup (Max a) where
  Max x <> Max y = Max (max x y)

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = Max minBound

newtype First a = First { getFirst :: a } deriving (Eq, Ord, Show, Functor)

instance Semigroup (First a) where
  x <> _ = x

newtype Last a = Last { getLast :: a } deriving (Eq, Ord, Show, Functor)

instance Semigroup (Last a) where
  _ <> y = y

data Arg a b = Arg a b deriving (Show, Functor)
type ArgMin a b = Min (Arg a b)
type ArgMax a b = Max (Arg a b)

instance Eq a => Eq (Arg a b) where
  Arg x _ == Arg y _ = x == y

instance Ord a => Ord (Arg a b) where
  compare (Arg x _) (Arg y _) = compare x y
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y
