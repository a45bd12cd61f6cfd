-- The maps of Data.Map, from Ints. The functions that start a map fix the type of its keys.
module Data.IntMap (module Data.Map, IntMap, Key, empty, singleton, fromList, fromListWith) where

import Data.IntSet (Key)
import Data.Map hiding (Map, empty, singleton, fromList, fromListWith)
import qualified Data.Map as Map

type IntMap = Map.Map Int

empty :: IntMap a
empty = Map.empty

singleton :: Key -> a -> IntMap a
singleton k x = Map.singleton k x

fromList :: [(Key, a)] -> IntMap a
fromList pairs = Map.fromList pairs

fromListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f pairs = Map.fromListWith f pairs
