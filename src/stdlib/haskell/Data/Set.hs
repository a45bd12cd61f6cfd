-- Sets, as search trees in which no subtree has over three times the size of its sibling.
module Data.Set
  ( Set, empty, singleton, fromList, fromAscList, fromDescList, fromDistinctAscList, powerSet,
    insert, delete, member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size,
    isSubsetOf, isProperSubsetOf, disjoint, union, unions, difference, (\\), intersection,
    cartesianProduct, disjointUnion, filter, partition, takeWhileAntitone, dropWhileAntitone,
    split, splitMember, lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt, map,
    mapMonotonic, foldr, foldl, foldr', foldl', fold, lookupMin, lookupMax, findMin, findMax,
    deleteMin, deleteMax, deleteFindMin, deleteFindMax, minView, maxView, elems, toList,
    toAscList, toDescList, valid
  ) where

import Prelude hiding (drop, filter, foldl, foldr, map, null, splitAt, take)
import qualified Data.Foldable as Foldable

infixl 9 \\

data Set a = Tip | Bin !Int !a !(Set a) !(Set a)

instance Eq a => Eq (Set a) where
  s == t = size s == size t && toList s == toList t

instance Ord a => Ord (Set a) where
  compare s t = compare (toList s) (toList t)

instance Show a => Show (Set a) where
  showsPrec d s = showParen (d > 10) (showString "fromList " . shows (toList s))

instance Ord a => Semigroup (Set a) where
  s <> t = union s t

instance Ord a => Monoid (Set a) where
  mempty = Tip

instance Foldable.Foldable Set where
  foldr f z s = foldr f z s
  length s = size s

-- Keeping the balance

node :: a -> Set a -> Set a -> Set a
node x l r = Bin (size l + size r + 1) x l r

-- For subtrees that are at most one element away from being balanced.
balance :: a -> Set a -> Set a -> Set a
balance x l r
  | m + n <= 1 = Bin (m + n + 1) x l r
  | n > 3 * m = rotateLeft x l r
  | m > 3 * n = rotateRight x l r
  | otherwise = Bin (m + n + 1) x l r
  where m = size l
        n = size r

rotateLeft, rotateRight :: a -> Set a -> Set a -> Set a
rotateLeft x l (Bin _ y inner outer) = case inner of
  Bin n z a b | n >= 2 * size outer -> node z (node x l a) (node y b outer)
  _ -> node y (node x l inner) outer
rotateRight x (Bin _ y outer inner) r = case inner of
  Bin n z a b | n >= 2 * size outer -> node z (node y outer a) (node x b r)
  _ -> node y outer (node x inner r)

-- For subtrees of any sizes.
link :: a -> Set a -> Set a -> Set a
link x l (Bin n y a b) | n > 3 * size l = balance y (link x l a) b
link x (Bin n y a b) r | n > 3 * size r = balance y a (link x b r)
link x l r = node x l r

append :: Set a -> Set a -> Set a
append l Tip = l
append l r = link (findMin r) l (deleteMin r)

valid :: Ord a => Set a -> Bool
valid s = and (zipWith (<) (toList s) (tail (toList s))) && balanced s
  where balanced Tip = True
        balanced (Bin n _ l r) =
          (n <= 2 || size l <= 3 * size r && size r <= 3 * size l) && balanced l && balanced r

-- Building

empty :: Set a
empty = Tip

singleton :: a -> Set a
singleton x = Bin 1 x Tip Tip

fromList :: Ord a => [a] -> Set a
fromList xs = Foldable.foldl' (\s x -> insert x s) Tip xs

fromAscList, fromDescList :: Eq a => [a] -> Set a
fromAscList xs = fromDistinctAscList (distinct xs)
fromDescList xs = fromDistinctAscList (reverse (distinct xs))

distinct :: Eq a => [a] -> [a]
distinct [] = []
distinct (x:xs) = x : distinct (dropWhile (== x) xs)

fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = fst (build (length xs) xs)

-- A tree of the first n elements, and the others.
build :: Int -> [a] -> (Set a, [a])
build 0 xs = (Tip, xs)
build n xs = case build (n `div` 2) xs of
  (l, x:ys) -> case build ((n - 1) `div` 2) ys of
    (r, zs) -> (Bin n x l r, zs)

insert, delete :: Ord a => a -> Set a -> Set a
insert x Tip = Bin 1 x Tip Tip
insert x (Bin n y l r) = case compare x y of
  LT -> balance y (insert x l) r
  GT -> balance y l (insert x r)
  EQ -> Bin n x l r
delete !_ Tip = Tip
delete x (Bin _ y l r) = case compare x y of
  LT -> balance y (delete x l) r
  GT -> balance y l (delete x r)
  EQ -> append l r

powerSet :: Set a -> Set (Set a)
powerSet s = fromDistinctAscList (Tip : foldr extend [] s)
  where extend x later = [link x Tip t | t <- Tip : later] ++ later

-- Asking

null :: Set a -> Bool
null Tip = True
null _ = False

size :: Set a -> Int
size Tip = 0
size (Bin n _ _ _) = n

member, notMember :: Ord a => a -> Set a -> Bool
member !_ Tip = False
member x (Bin _ y l r) = case compare x y of
  LT -> member x l
  GT -> member x r
  EQ -> True
notMember x s = not (member x s)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x s = lastWith (< x) Nothing s
lookupLE x s = lastWith (<= x) Nothing s
lookupGT x s = firstWith (> x) Nothing s
lookupGE x s = firstWith (>= x) Nothing s

firstWith, lastWith :: (a -> Bool) -> Maybe a -> Set a -> Maybe a
firstWith _ best Tip = best
firstWith p best (Bin _ x l r) = if p x then firstWith p (Just x) l else firstWith p best r
lastWith _ best Tip = best
lastWith p best (Bin _ x l r) = if p x then lastWith p (Just x) r else lastWith p best l

isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf s t = size s <= size t && all (`member` t) (toList s)
isProperSubsetOf s t = size s < size t && isSubsetOf s t
disjoint s t = all (`notMember` t) (toList s)

-- Combining

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union s Tip = s
union Tip t = t
union (Bin _ x l r) t = case splitMember x t of
  (below, _, above) -> link x (union l below) (union r above)
difference Tip _ = Tip
difference s Tip = s
difference s (Bin _ x l r) = case splitMember x s of
  (below, _, above) -> append (difference below l) (difference above r)
s \\ t = difference s t
intersection Tip _ = Tip
intersection _ Tip = Tip
intersection (Bin _ x l r) t = case splitMember x t of
  (below, True, above) -> link x (intersection l below) (intersection r above)
  (below, False, above) -> append (intersection l below) (intersection r above)

unions :: (Foldable f, Ord a) => f (Set a) -> Set a
unions sets = Foldable.foldl' union Tip sets

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct s t = fromDistinctAscList [(x, y) | x <- toList s, y <- toList t]

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion s t = append (mapMonotonic Left s) (mapMonotonic Right t)

-- Parts

filter, takeWhileAntitone, dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
filter _ Tip = Tip
filter p (Bin _ x l r)
  | p x = link x (filter p l) (filter p r)
  | otherwise = append (filter p l) (filter p r)
takeWhileAntitone _ Tip = Tip
takeWhileAntitone p (Bin _ x l r) =
  if p x then link x l (takeWhileAntitone p r) else takeWhileAntitone p l
dropWhileAntitone _ Tip = Tip
dropWhileAntitone p (Bin _ x l r) =
  if p x then dropWhileAntitone p r else link x (dropWhileAntitone p l) r

partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition p s = (filter p s, filter (not . p) s)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x s = case splitMember x s of
  (below, _, above) -> (below, above)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember _ Tip = (Tip, False, Tip)
splitMember x (Bin _ y l r) = case compare x y of
  LT -> case splitMember x l of (below, found, above) -> (below, found, link y above r)
  GT -> case splitMember x r of (below, found, above) -> (link y l below, found, above)
  EQ -> (l, True, r)

-- By position

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex _ Tip = Nothing
lookupIndex x (Bin _ y l r) = case compare x y of
  LT -> lookupIndex x l
  GT -> fmap (+ (size l + 1)) (lookupIndex x r)
  EQ -> Just (size l)

findIndex :: Ord a => a -> Set a -> Int
findIndex x s = maybe (error "Set.findIndex: element is not in the set") id (lookupIndex x s)

elemAt :: Int -> Set a -> a
elemAt _ Tip = error "Set.elemAt: index out of range"
elemAt i (Bin _ x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> x

deleteAt, take, drop :: Int -> Set a -> Set a
deleteAt i s
  | i < 0 || i >= size s = error "Set.deleteAt: index out of range"
  | otherwise = append (take i s) (drop (i + 1) s)
take _ Tip = Tip
take i (Bin _ x l r) = if i <= size l then take i l else link x l (take (i - size l - 1) r)
drop _ Tip = Tip
drop i (Bin _ x l r) = if i <= size l then link x (drop i l) r else drop (i - size l - 1) r

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt i s = (take i s, drop i s)

-- Maps and folds

map :: Ord b => (a -> b) -> Set a -> Set b
map f s = fromList [f x | x <- toList s]

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic _ Tip = Tip
mapMonotonic f (Bin n x l r) = Bin n (f x) (mapMonotonic f l) (mapMonotonic f r)

foldr, foldr', fold :: (a -> b -> b) -> b -> Set a -> b
foldr _ z Tip = z
foldr f z (Bin _ x l r) = foldr f (f x (foldr f z r)) l
foldr' f z s = Foldable.foldl' (flip f) z (toDescList s)
fold f z s = foldr f z s

foldl, foldl' :: (a -> b -> a) -> a -> Set b -> a
foldl _ z Tip = z
foldl f z (Bin _ x l r) = foldl f (f (foldl f z l) x) r
foldl' f z s = Foldable.foldl' f z (toList s)

toList, toAscList, toDescList, elems :: Set a -> [a]
toList s = foldr (:) [] s
toAscList s = toList s
toDescList s = foldl (flip (:)) [] s
elems s = toList s

-- The least and the greatest

findMin, findMax :: Set a -> a
findMin Tip = error "Set.findMin: empty set has no minimal element"
findMin (Bin _ x Tip _) = x
findMin (Bin _ _ l _) = findMin l
findMax Tip = error "Set.findMax: empty set has no maximal element"
findMax (Bin _ x _ Tip) = x
findMax (Bin _ _ _ r) = findMax r

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin s = if null s then Nothing else Just (findMin s)
lookupMax s = if null s then Nothing else Just (findMax s)

deleteMin, deleteMax :: Set a -> Set a
deleteMin Tip = Tip
deleteMin (Bin _ _ Tip r) = r
deleteMin (Bin _ x l r) = balance x (deleteMin l) r
deleteMax Tip = Tip
deleteMax (Bin _ _ l Tip) = l
deleteMax (Bin _ x l r) = balance x l (deleteMax r)

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin s = (findMin s, deleteMin s)
deleteFindMax s = (findMax s, deleteMax s)

minView, maxView :: Set a -> Maybe (a, Set a)
minView s = if null s then Nothing else Just (deleteFindMin s)
maxView s = if null s then Nothing else Just (deleteFindMax s)
