-- The maps of Data.Map.Strict, from Ints.
module Data.IntMap.Strict
  ( module Data.Map.Strict, IntMap, Key, empty, singleton, fromList, fromListWith
  ) where

import Data.IntMap (IntMap, Key, empty)
import Data.Map.Strict hiding (Map, empty, singleton, fromList, fromListWith)
import qualified Data.Map.Strict as Map

singleton :: Key -> a -> IntMap a
singleton k x = Map.singleton k x

fromList :: [(Key, a)] -> IntMap a
fromList pairs = Map.fromList pairs

fromListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f pairs = Map.fromListWith f pairs
