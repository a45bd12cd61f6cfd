-- The functions on lists: those of the Prelude, and more.
module Data.List
  ( head, tail, last, init, null, length, (++), (!!), map, filter, reverse,
    concat, concatMap, foldr, foldl, foldr1, foldl1, sum, product, maximum,
    minimum, and, or, all, any, scanl, scanl1, scanr, scanr1, iterate, repeat,
    replicate, cycle, take, drop, splitAt, takeWhile, dropWhile, span, break,
    elem, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3, lines,
    unlines, words, unwords, foldl', foldl1', intersperse, intercalate, find,
    maximumBy, minimumBy, uncons, singleton, scanl', iterate', mapAccumL,
    mapAccumR, unfoldr, dropWhileEnd, partition, group, groupBy, inits, tails,
    stripPrefix, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf,
    findIndices, findIndex, elemIndices, elemIndex, zip4, zipWith4, unzip4,
    zip5, zipWith5, unzip5, zip6, zipWith6,
    transpose, subsequences, permutations, nub, nubBy, delete,
    deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy,
    sort, sortOn, sortBy, insert, insertBy, genericLength, genericTake,
    genericDrop, genericSplitAt, genericReplicate, genericIndex
  ) where

import Data.Foldable (find, foldl', maximumBy, minimumBy)
import Data.Maybe (isJust, listToMaybe)
import Data.Ord (comparing)
import Data.Traversable (mapAccumL, mapAccumR)

infix 5 \\

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x:xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x:xs) = foldl' f x xs
foldl1' _ [] = error "Prelude.foldl1': empty list"

-- Building lists

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse sep (x:xs) = x : concatMap (\y -> [sep, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate sep xss = concat (intersperse sep xss)

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f !z xs = z : case xs of
  [] -> []
  y:ys -> scanl' f (f z y) ys

iterate' :: (a -> a) -> a -> [a]
iterate' f x = let next = f x in next `seq` x : iterate' f next

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

-- Parts of lists

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd p (x:xs) = if p x && null rest then [] else x : rest
  where rest = dropWhileEnd p xs

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition p (x:xs) = if p x then (x : yes, no) else (yes, x : no)
  where (yes, no) = partition p xs

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x:xs) =
  (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)

inits :: [a] -> [[a]]
inits xs = [] : if null xs then [] else map (head xs :) (inits (tail xs))

tails :: [a] -> [[a]]
tails xs = xs : if null xs then [] else tails (tail xs)

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x:xs) (y:ys) = if x == y then stripPrefix xs ys else Nothing
stripPrefix _ [] = Nothing

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf xs ys = isJust (stripPrefix xs ys)

-- Lengths are compared by walking, so an endless list is no suffix of a finite
-- one, and the elements before the suffix are never looked at.
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf xs ys = ahead xs ys
  where ahead [] lead = xs == behind lead ys
        ahead _ [] = False
        ahead (_:as) (_:bs) = ahead as bs
        behind [] bs = bs
        behind (_:lead) bs = behind lead $! tail bs

isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)

isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x:xs) (y:ys) =
  isSubsequenceOf (if x == y then xs else x : xs) ys

-- Searching

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = go 0 xs
  where go _ [] = []
        go i (y:ys) = if p y then i : go (i + 1) ys else go (i + 1) ys

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = listToMaybe (findIndices p xs)

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices y xs = findIndices (y ==) xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex y xs = findIndex (y ==) xs

-- Zipping

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 as bs cs ds = zipWith4 (,,,) as bs cs ds

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 as bs cs ds es = zipWith5 (,,,,) as bs cs ds es

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f as bs cs ds = zipWith id (zipWith3 f as bs cs) ds

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 f as bs cs ds es = zipWith id (zipWith4 f as bs cs ds) es

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 [] = ([], [], [], [])
unzip4 ((a, b, c, d):ts) = (a : as, b : bs, c : cs, d : ds)
  where (as, bs, cs, ds) = unzip4 ts

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 [] = ([], [], [], [], [])
unzip5 ((a, b, c, d, e):ts) = (a : as, b : bs, c : cs, d : ds, e : es)
  where (as, bs, cs, ds, es) = unzip5 ts

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 as bs cs ds es fs = zipWith6 (,,,,,) as bs cs ds es fs

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 f as bs cs ds es fs = zipWith id (zipWith5 f as bs cs ds es) fs

-- Rearranging

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([]:rows) = transpose rows
transpose rows = [x | x:_ <- rows] : transpose [xs | _:xs <- rows]

subsequences :: [a] -> [[a]]
subsequences xs = [] : grow [[]] xs
  where grow _ [] = []
        grow old (y:ys) =
          let new = map (++ [y]) old in new ++ grow (old ++ new) ys

-- In the order that GHC gives them.
permutations :: [a] -> [[a]]
permutations xs = xs : from [] xs
  where from _ [] = []
        from seen (y:ys) =
          [ front ++ y : back ++ ys
          | p <- permutations seen, (front, back) <- splits p
          ] ++ from (y : seen) ys
        splits p = [splitAt i p | i <- [0 .. length p - 1]]

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub [] = []
nub (x:xs) = x : nub (filter (x /=) xs)

-- The latest element kept is tried first, which shows if the test can fail.
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same xs = go [] xs
  where go _ [] = []
        go kept (y:ys) =
          if any (`same` y) kept then go kept ys else y : go (y : kept) ys

delete :: Eq a => a -> [a] -> [a]
delete y xs = deleteBy (==) y xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same y (x:xs) = if same y x then xs else x : deleteBy same y xs

(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = foldl' (flip delete) xs ys

deleteFirstsBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = foldl' (flip (deleteBy same)) xs ys

union :: Eq a => [a] -> [a] -> [a]
union xs ys = xs ++ filter (`notElem` xs) (nub ys)

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs

intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = intersectBy (==) xs ys

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy _ [] _ = []
intersectBy _ _ [] = []
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

-- Sorting

sort :: Ord a => [a] -> [a]
sort xs = sortBy compare xs

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn f xs = map snd (sortBy (comparing fst) (map keyed xs))
  where keyed x = let key = f x in key `seq` (key, x)

-- Merging starts from the runs that already rise or fall, as in GHC. The same
-- pairs are then compared, so a partial or lawless order has the same result.
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy cmp xs = mergeAll (runsOf xs)
  where runsOf (a:b:rest) = run (cmp a b == GT) b [a] rest
        runsOf short = [short]
        run falls a seen (b:rest)
          | falls == (cmp a b == GT) = run falls b (a : seen) rest
        run falls a seen rest =
          (if falls then a : seen else reverse (a : seen)) : runsOf rest
        mergeAll [ys] = ys
        mergeAll runs = mergeAll (mergePairs runs)
        mergePairs (a:b:runs) = merge a b : mergePairs runs
        mergePairs runs = runs
        merge [] bs = bs
        merge as [] = as
        merge (a:as) (b:bs) = case cmp a b of
          GT -> b : merge (a : as) bs
          _ -> a : merge as (b : bs)

insert :: Ord a => a -> [a] -> [a]
insert y xs = insertBy compare y xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ y [] = [y]
insertBy cmp y (x:xs) = case cmp y x of
  GT -> x : insertBy cmp y xs
  _ -> y : x : xs

-- With any type of number

genericLength :: Num i => [a] -> i
genericLength [] = 0
genericLength (_:xs) = 1 + genericLength xs

genericTake :: Integral i => i -> [a] -> [a]
genericTake n _ | n <= 0 = []
genericTake _ [] = []
genericTake n (x:xs) = x : genericTake (n - 1) xs

genericDrop :: Integral i => i -> [a] -> [a]
genericDrop n xs | n <= 0 = xs
genericDrop _ [] = []
genericDrop n (_:xs) = genericDrop (n - 1) xs

genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt n xs =
  if n <= 0 then ([], xs) else xs `seq` (genericTake n xs, genericDrop n xs)

genericReplicate :: Integral i => i -> a -> [a]
genericReplicate n x = if n <= 0 then [] else x : genericReplicate (n - 1) x

genericIndex :: Integral i => [a] -> i -> a
genericIndex [] _ = error "List.genericIndex: index too large."
genericIndex (x:xs) n
  | n == 0 = x
  | n > 0 = genericIndex xs (n - 1)
  | otherwise = error "List.genericIndex: negative argument."
