-- Finite maps, as search trees in which no subtree has over three times the size of its sibling.
-- Keys are evaluated, and values are not.
module Data.Map
  ( Map, empty, singleton, fromSet, fromList, fromListWith, fromListWithKey, fromAscList,
    fromAscListWith, fromDescList, fromDistinctAscList, insert, insertWith, insertWithKey,
    insertLookupWithKey, delete, adjust, adjustWithKey, update, updateWithKey,
    updateLookupWithKey, alter, alterF, lookup, (!?), (!), findWithDefault, member, notMember,
    lookupLT, lookupGT, lookupLE, lookupGE, null, size, union, unionWith, unionWithKey, unions,
    unionsWith, difference, (\\), differenceWith, intersection, intersectionWith,
    intersectionWithKey, disjoint, compose, map, mapWithKey, traverseWithKey, mapAccum,
    mapAccumWithKey, mapKeys, mapKeysWith, mapKeysMonotonic, foldr, foldl, foldr', foldl',
    foldrWithKey, foldlWithKey, foldrWithKey', foldlWithKey', foldMapWithKey, elems, keys,
    assocs, keysSet, toList, toAscList, toDescList, filter, filterWithKey, restrictKeys,
    withoutKeys, partition, partitionWithKey, takeWhileAntitone, dropWhileAntitone, mapMaybe,
    mapMaybeWithKey, mapEither, split, splitLookup, isSubmapOf, isSubmapOfBy, isProperSubmapOf,
    lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt, lookupMin, lookupMax, findMin,
    findMax, deleteMin, deleteMax, deleteFindMin, deleteFindMax, minView, maxView,
    minViewWithKey, maxViewWithKey, valid
  ) where

import Prelude hiding (drop, filter, foldl, foldr, lookup, map, null, splitAt, take)
import qualified Data.Foldable as Foldable
import qualified Data.Set as Set

infixl 9 !, !?, \\

data Map k a = Tip | Bin !Int !k a !(Map k a) !(Map k a)

instance (Eq k, Eq a) => Eq (Map k a) where
  m == n = size m == size n && toList m == toList n

instance (Ord k, Ord a) => Ord (Map k a) where
  compare m n = compare (toList m) (toList n)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec d m = showParen (d > 10) (showString "fromList " . shows (toList m))

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec d text = readParen (d > 10) pairs text
    where pairs s = [(fromList ps, u) | ("fromList", t) <- lex s, (ps, u) <- reads t]

instance Ord k => Semigroup (Map k a) where
  m <> n = union m n

instance Ord k => Monoid (Map k a) where
  mempty = Tip

instance Functor (Map k) where
  fmap f m = map f m

instance Foldable.Foldable (Map k) where
  foldr f z m = foldr f z m
  length m = size m

instance Traversable (Map k) where
  traverse f m = traverseWithKey (\_ x -> f x) m

-- Keeping the balance

node :: k -> a -> Map k a -> Map k a -> Map k a
node k x l r = Bin (size l + size r + 1) k x l r

-- For subtrees that are at most one element away from being balanced.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance k x l r
  | m + n <= 1 = Bin (m + n + 1) k x l r
  | n > 3 * m = rotateLeft k x l r
  | m > 3 * n = rotateRight k x l r
  | otherwise = Bin (m + n + 1) k x l r
  where m = size l
        n = size r

rotateLeft, rotateRight :: k -> a -> Map k a -> Map k a -> Map k a
rotateLeft k x l (Bin _ j y inner outer) = case inner of
  Bin n i z a b | n >= 2 * size outer -> node i z (node k x l a) (node j y b outer)
  _ -> node j y (node k x l inner) outer
rotateRight k x (Bin _ j y outer inner) r = case inner of
  Bin n i z a b | n >= 2 * size outer -> node i z (node j y outer a) (node k x b r)
  _ -> node j y outer (node k x inner r)

-- For subtrees of any sizes.
link :: k -> a -> Map k a -> Map k a -> Map k a
link k x l (Bin n j y a b) | n > 3 * size l = balance j y (link k x l a) b
link k x (Bin n j y a b) r | n > 3 * size r = balance j y a (link k x b r)
link k x l r = node k x l r

append :: Map k a -> Map k a -> Map k a
append l Tip = l
append l r = case findMin r of
  (k, x) -> link k x l (deleteMin r)

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe _ Nothing l r = append l r
linkMaybe k (Just x) l r = link k x l r

valid :: Ord k => Map k a -> Bool
valid m = and (zipWith (<) (keys m) (tail (keys m))) && balanced m
  where balanced Tip = True
        balanced (Bin n _ _ l r) =
          (n <= 2 || size l <= 3 * size r && size r <= 3 * size l) && balanced l && balanced r

-- Building

empty :: Map k a
empty = Tip

singleton :: k -> a -> Map k a
singleton k x = Bin 1 k x Tip Tip

fromSet :: (k -> a) -> Set.Set k -> Map k a
fromSet f s = fromDistinctAscList [(k, f k) | k <- Set.toList s]

fromList :: Ord k => [(k, a)] -> Map k a
fromList pairs = Foldable.foldl' (\m (k, x) -> insert k x m) Tip pairs

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f pairs = Foldable.foldl' (\m (k, x) -> insertWith f k x m) Tip pairs

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f pairs = Foldable.foldl' (\m (k, x) -> insertWith (f k) k x m) Tip pairs

fromAscList, fromDescList :: Eq k => [(k, a)] -> Map k a
fromAscList pairs = fromAscListWith const pairs
fromDescList pairs = fromDistinctAscList (reverse (distinct const pairs))

fromAscListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f pairs = fromDistinctAscList (distinct f pairs)

distinct :: Eq k => (a -> a -> a) -> [(k, a)] -> [(k, a)]
distinct f ((j, x):(k, y):rest) | j == k = distinct f ((k, f y x) : rest)
distinct f (pair:rest) = pair : distinct f rest
distinct _ [] = []

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList pairs = fst (build (length pairs) pairs)

-- A tree of the first n pairs, and the others.
build :: Int -> [(k, a)] -> (Map k a, [(k, a)])
build 0 ps = (Tip, ps)
build n ps = case build (n `div` 2) ps of
  (l, (k, x):qs) -> case build ((n - 1) `div` 2) qs of
    (r, rest) -> (Bin n k x l r, rest)

-- Changing one key

insert :: Ord k => k -> a -> Map k a -> Map k a
insert k x Tip = Bin 1 k x Tip Tip
insert k x (Bin n j y l r) = case compare k j of
  LT -> balance j y (insert k x l) r
  GT -> balance j y l (insert k x r)
  EQ -> Bin n k x l r

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _ k x Tip = Bin 1 k x Tip Tip
insertWith f k x (Bin n j y l r) = case compare k j of
  LT -> balance j y (insertWith f k x l) r
  GT -> balance j y l (insertWith f k x r)
  EQ -> Bin n k (f x y) l r

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f k x m = insertWith (f k) k x m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f k x m = (lookup k m, insertWithKey f k x m)

delete :: Ord k => k -> Map k a -> Map k a
delete !_ Tip = Tip
delete k (Bin _ j y l r) = case compare k j of
  LT -> balance j y (delete k l) r
  GT -> balance j y l (delete k r)
  EQ -> append l r

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust _ !_ Tip = Tip
adjust f k (Bin n j y l r) = case compare k j of
  LT -> Bin n j y (adjust f k l) r
  GT -> Bin n j y l (adjust f k r)
  EQ -> Bin n j (f y) l r

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f k m = adjust (f k) k m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f k m = alter (maybe Nothing f) k m

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f k m = update (f k) k m

updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f k m = case lookup k m of
  Nothing -> (Nothing, m)
  Just old -> case f k old of
    Nothing -> (Just old, delete k m)
    Just new -> (Just new, insert k new m)

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f !k Tip = maybe Tip (singleton k) (f Nothing)
alter f k (Bin _ j y l r) = case compare k j of
  LT -> balance j y (alter f k l) r
  GT -> balance j y l (alter f k r)
  EQ -> linkMaybe j (f (Just y)) l r

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f k m = fmap (\new -> alter (const new) k m) (f (lookup k m))

-- Asking

null :: Map k a -> Bool
null Tip = True
null _ = False

size :: Map k a -> Int
size Tip = 0
size (Bin n _ _ _ _) = n

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !_ Tip = Nothing
lookup k (Bin _ j y l r) = case compare k j of
  LT -> lookup k l
  GT -> lookup k r
  EQ -> Just y

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? k = lookup k m

(!) :: Ord k => Map k a -> k -> a
m ! k = case lookup k m of
  Just x -> x
  Nothing -> error "Map.!: given key is not an element in the map"

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault d k m = maybe d id (lookup k m)

member, notMember :: Ord k => k -> Map k a -> Bool
member k m = maybe False (const True) (lookup k m)
notMember k m = not (member k m)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT k m = lastWith (< k) Nothing m
lookupLE k m = lastWith (<= k) Nothing m
lookupGT k m = firstWith (> k) Nothing m
lookupGE k m = firstWith (>= k) Nothing m

firstWith, lastWith :: (k -> Bool) -> Maybe (k, a) -> Map k a -> Maybe (k, a)
firstWith _ best Tip = best
firstWith p best (Bin _ k x l r) = if p k then firstWith p (Just (k, x)) l else firstWith p best r
lastWith _ best Tip = best
lastWith p best (Bin _ k x l r) = if p k then lastWith p (Just (k, x)) r else lastWith p best l

isSubmapOf, isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf m n = isSubmapOfBy (==) m n
isProperSubmapOf m n = size m < size n && isSubmapOf m n

isSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy fits m n = and [maybe False (fits x) (lookup k n) | (k, x) <- toList m]

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint m n = all (`notMember` n) (keys m)

-- Combining

union :: Ord k => Map k a -> Map k a -> Map k a
union m Tip = m
union Tip n = n
union (Bin _ k x l r) n = case splitLookup k n of
  (below, _, above) -> link k x (union l below) (union r above)

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = unionWithKey (const f) m n

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey _ m Tip = m
unionWithKey _ Tip n = n
unionWithKey f (Bin _ k x l r) n = case splitLookup k n of
  (below, found, above) ->
    link k (maybe x (f k x) found) (unionWithKey f l below) (unionWithKey f r above)

unions :: (Foldable f, Ord k) => f (Map k a) -> Map k a
unions maps = Foldable.foldl' union Tip maps

unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
unionsWith f maps = Foldable.foldl' (unionWith f) Tip maps

difference, (\\) :: Ord k => Map k a -> Map k b -> Map k a
difference Tip _ = Tip
difference m Tip = m
difference m (Bin _ k _ l r) = case splitLookup k m of
  (below, _, above) -> append (difference below l) (difference above r)
m \\ n = difference m n

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f m n = mapMaybeWithKey (\k x -> maybe (Just x) (f x) (lookup k n)) m

intersection :: Ord k => Map k a -> Map k b -> Map k a
intersection m n = intersectionWith const m n

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f m n = intersectionWithKey (const f) m n

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey _ Tip _ = Tip
intersectionWithKey _ _ Tip = Tip
intersectionWithKey f (Bin _ k x l r) n = case splitLookup k n of
  (below, found, above) -> linkMaybe k (fmap (f k x) found)
    (intersectionWithKey f l below) (intersectionWithKey f r above)

compose :: Ord b => Map b c -> Map a b -> Map a c
compose outer inner = mapMaybe (outer !?) inner

-- Maps

map :: (a -> b) -> Map k a -> Map k b
map _ Tip = Tip
map f (Bin n k x l r) = Bin n k (f x) (map f l) (map f r)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin n k x l r) = Bin n k (f k x) (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative t => (k -> a -> t b) -> Map k a -> t (Map k b)
traverseWithKey _ Tip = pure Tip
traverseWithKey f (Bin n k x l r) =
  (\a y b -> Bin n k y a b) <$> traverseWithKey f l <*> f k x <*> traverseWithKey f r

mapAccum :: (a -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccum f s m = mapAccumWithKey (\t _ x -> f t x) s m

mapAccumWithKey :: (a -> k -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccumWithKey _ s Tip = (s, Tip)
mapAccumWithKey f s (Bin n k x l r) = (s3, Bin n k y a b)
  where (s1, a) = mapAccumWithKey f s l
        (s2, y) = f s1 k x
        (s3, b) = mapAccumWithKey f s2 r

mapKeys :: Ord j => (k -> j) -> Map k a -> Map j a
mapKeys f m = fromList [(f k, x) | (k, x) <- toList m]

mapKeysWith :: Ord j => (a -> a -> a) -> (k -> j) -> Map k a -> Map j a
mapKeysWith combine f m = fromListWith combine [(f k, x) | (k, x) <- toList m]

mapKeysMonotonic :: (k -> j) -> Map k a -> Map j a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin n k x l r) = Bin n (f k) x (mapKeysMonotonic f l) (mapKeysMonotonic f r)

-- Folds

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr _ z Tip = z
foldr f z (Bin _ _ x l r) = foldr f (f x (foldr f z r)) l
foldr' f z m = foldrWithKey' (const f) z m

foldl, foldl' :: (a -> b -> a) -> a -> Map k b -> a
foldl _ z Tip = z
foldl f z (Bin _ _ x l r) = foldl f (f (foldl f z l) x) r
foldl' f z m = foldlWithKey' (\y _ x -> f y x) z m

foldrWithKey, foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey _ z Tip = z
foldrWithKey f z (Bin _ k x l r) = foldrWithKey f (f k x (foldrWithKey f z r)) l
foldrWithKey' f z m = Foldable.foldl' (\y (k, x) -> f k x y) z (toDescList m)

foldlWithKey, foldlWithKey' :: (a -> k -> b -> a) -> a -> Map k b -> a
foldlWithKey _ z Tip = z
foldlWithKey f z (Bin _ k x l r) = foldlWithKey f (f (foldlWithKey f z l) k x) r
foldlWithKey' f z m = Foldable.foldl' (\y (k, x) -> f y k x) z (toList m)

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f m = foldrWithKey (\k x rest -> f k x <> rest) mempty m

elems :: Map k a -> [a]
elems m = foldr (:) [] m

keys :: Map k a -> [k]
keys m = foldrWithKey (\k _ rest -> k : rest) [] m

keysSet :: Map k a -> Set.Set k
keysSet m = Set.fromDistinctAscList (keys m)

toList, toAscList, toDescList, assocs :: Map k a -> [(k, a)]
toList m = foldrWithKey (\k x rest -> (k, x) : rest) [] m
toAscList m = toList m
toDescList m = foldlWithKey (\rest k x -> (k, x) : rest) [] m
assocs m = toList m

-- Parts

filter :: (a -> Bool) -> Map k a -> Map k a
filter p m = filterWithKey (const p) m

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey _ Tip = Tip
filterWithKey p (Bin _ k x l r)
  | p k x = link k x (filterWithKey p l) (filterWithKey p r)
  | otherwise = append (filterWithKey p l) (filterWithKey p r)

restrictKeys, withoutKeys :: Ord k => Map k a -> Set.Set k -> Map k a
restrictKeys m s = filterWithKey (\k _ -> Set.member k s) m
withoutKeys m s = filterWithKey (\k _ -> Set.notMember k s) m

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition p m = partitionWithKey (const p) m

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey p m = (filterWithKey p m, filterWithKey (\k x -> not (p k x)) m)

takeWhileAntitone, dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone _ Tip = Tip
takeWhileAntitone p (Bin _ k x l r) =
  if p k then link k x l (takeWhileAntitone p r) else takeWhileAntitone p l
dropWhileAntitone _ Tip = Tip
dropWhileAntitone p (Bin _ k x l r) =
  if p k then dropWhileAntitone p r else link k x (dropWhileAntitone p l) r

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (const f) m

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey _ Tip = Tip
mapMaybeWithKey f (Bin _ k x l r) = linkMaybe k (f k x) (mapMaybeWithKey f l) (mapMaybeWithKey f r)

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f m =
  (mapMaybe (either Just (const Nothing)) both, mapMaybe (either (const Nothing) Just) both)
  where both = map f m

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split k m = case splitLookup k m of
  (below, _, above) -> (below, above)

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup _ Tip = (Tip, Nothing, Tip)
splitLookup k (Bin _ j y l r) = case compare k j of
  LT -> case splitLookup k l of (below, found, above) -> (below, found, link j y above r)
  GT -> case splitLookup k r of (below, found, above) -> (link j y l below, found, above)
  EQ -> (l, Just y, r)

-- By position

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex _ Tip = Nothing
lookupIndex k (Bin _ j _ l r) = case compare k j of
  LT -> lookupIndex k l
  GT -> fmap (+ (size l + 1)) (lookupIndex k r)
  EQ -> Just (size l)

findIndex :: Ord k => k -> Map k a -> Int
findIndex k m = maybe (error "Map.findIndex: element is not in the map") id (lookupIndex k m)

elemAt :: Int -> Map k a -> (k, a)
elemAt _ Tip = error "Map.elemAt: index out of range"
elemAt i (Bin _ k x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> (k, x)

deleteAt, take, drop :: Int -> Map k a -> Map k a
deleteAt i m
  | i < 0 || i >= size m = error "Map.deleteAt: index out of range"
  | otherwise = append (take i m) (drop (i + 1) m)
take _ Tip = Tip
take i (Bin _ k x l r) = if i <= size l then take i l else link k x l (take (i - size l - 1) r)
drop _ Tip = Tip
drop i (Bin _ k x l r) = if i <= size l then link k x (drop i l) r else drop (i - size l - 1) r

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt i m = (take i m, drop i m)

-- The least and the greatest key

findMin, findMax :: Map k a -> (k, a)
findMin Tip = error "Map.findMin: empty map has no minimal element"
findMin (Bin _ k x Tip _) = (k, x)
findMin (Bin _ _ _ l _) = findMin l
findMax Tip = error "Map.findMax: empty map has no maximal element"
findMax (Bin _ k x _ Tip) = (k, x)
findMax (Bin _ _ _ _ r) = findMax r

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin m = if null m then Nothing else Just (findMin m)
lookupMax m = if null m then Nothing else Just (findMax m)

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin Tip = Tip
deleteMin (Bin _ _ _ Tip r) = r
deleteMin (Bin _ k x l r) = balance k x (deleteMin l) r
deleteMax Tip = Tip
deleteMax (Bin _ _ _ l Tip) = l
deleteMax (Bin _ k x l r) = balance k x l (deleteMax r)

deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin m = (findMin m, deleteMin m)
deleteFindMax m = (findMax m, deleteMax m)

minView, maxView :: Map k a -> Maybe (a, Map k a)
minView m = if null m then Nothing else Just (snd (findMin m), deleteMin m)
maxView m = if null m then Nothing else Just (snd (findMax m), deleteMax m)

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey m = if null m then Nothing else Just (deleteFindMin m)
maxViewWithKey m = if null m then Nothing else Just (deleteFindMax m)
