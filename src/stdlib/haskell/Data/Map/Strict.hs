-- The same maps as those of Data.Map, with functions that evaluate a value before storing it.
module Data.Map.Strict
  ( module Data.Map, singleton, fromSet, fromList, fromListWith, fromListWithKey, fromAscList,
    fromAscListWith, fromDistinctAscList, insert, insertWith, insertWithKey, adjust,
    adjustWithKey, update, updateWithKey, alter, unionWith, unionWithKey, unionsWith,
    intersectionWith, intersectionWithKey, map, mapWithKey, mapMaybe, mapMaybeWithKey
  ) where

import Prelude hiding (drop, filter, foldl, foldr, lookup, map, null, splitAt, take)
import qualified Data.Foldable as Foldable
import Data.Map hiding
  ( singleton, fromSet, fromList, fromListWith, fromListWithKey, fromAscList, fromAscListWith,
    fromDistinctAscList, insert, insertWith, insertWithKey, adjust, adjustWithKey, update,
    updateWithKey, alter, unionWith, unionWithKey, unionsWith, intersectionWith,
    intersectionWithKey, map, mapWithKey, mapMaybe, mapMaybeWithKey )
import qualified Data.Map as Lazy
import Data.Set (Set)

evaluated :: Map k a -> Map k a
evaluated m = Lazy.foldr seq m m

singleton :: k -> a -> Map k a
singleton k !x = Lazy.singleton k x

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f s = evaluated (Lazy.fromSet f s)

fromList :: Ord k => [(k, a)] -> Map k a
fromList pairs = Foldable.foldl' (\m (k, x) -> insert k x m) Lazy.empty pairs

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f pairs = Foldable.foldl' (\m (k, x) -> insertWith f k x m) Lazy.empty pairs

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f pairs = Foldable.foldl' (\m (k, x) -> insertWith (f k) k x m) Lazy.empty pairs

fromAscList :: Eq k => [(k, a)] -> Map k a
fromAscList pairs = evaluated (Lazy.fromAscList pairs)

fromAscListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f pairs = evaluated (Lazy.fromAscListWith f pairs)

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList pairs = evaluated (Lazy.fromDistinctAscList pairs)

insert :: Ord k => k -> a -> Map k a -> Map k a
insert k !x m = Lazy.insert k x m

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f k x m = Lazy.alter (\old -> Just $! maybe x (f x) old) k m

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f k x m = insertWith (f k) k x m

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f k m = Lazy.update (\x -> Just $! f x) k m

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f k m = adjust (f k) k m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f k m = alter (maybe Nothing f) k m

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f k m = update (f k) k m

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f k m = Lazy.alter (\old -> maybe Nothing (Just $!) (f old)) k m

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = unionWithKey (const f) m n

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f m n = Lazy.union (intersectionWithKey f m n) (Lazy.union m n)

unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
unionsWith f maps = Foldable.foldl' (unionWith f) Lazy.empty maps

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f m n = evaluated (Lazy.intersectionWith f m n)

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f m n = evaluated (Lazy.intersectionWithKey f m n)

map :: (a -> b) -> Map k a -> Map k b
map f m = evaluated (Lazy.map f m)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f m = evaluated (Lazy.mapWithKey f m)

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = evaluated (Lazy.mapMaybe f m)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f m = evaluated (Lazy.mapMaybeWithKey f m)
