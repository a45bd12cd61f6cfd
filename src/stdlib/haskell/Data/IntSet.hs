-- The sets of Data.Set, of Ints. The functions that start a set fix the type of its elements.
module Data.IntSet (module Data.Set, IntSet, Key, empty, singleton, fromList) where

import Data.Set hiding (Set, empty, singleton, fromList)
import qualified Data.Set as Set

type Key = Int
type IntSet = Set.Set Int

empty :: IntSet
empty = Set.empty

singleton :: Key -> IntSet
singleton x = Set.singleton x

fromList :: [Key] -> IntSet
fromList xs = Set.fromList xs
