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
    zip5, zipWith5, transpose, subsequences, permutations, nub, nubBy, delete,
    deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy,
    sort, sortOn, sortBy, insert, insertBy, genericLength, genericTake,
    genericDrop, genericSplitAt, genericReplicate, genericIndex
  ) where

import Data.Foldable
import Data.Maybe
import Data.Ord

infix 5 \\

uncons [] = Nothing
uncons (x:xs) = Just (x, xs)
singleton x = [x]
foldl1' f (x:xs) = foldl' f x xs
foldl1' _ [] = error "Prelude.foldl1': empty list"

-- Building lists

scanl' f !z xs = z : case xs of
  [] -> []
  y:ys -> scanl' f (f z y) ys
iterate' f x = let next = f x in next `seq` x : iterate' f next
mapAccumL _ s [] = (s, [])
mapAccumL f s (x:xs) = (s2, y : ys)
  where (s1, y) = f s x
        (s2, ys) = mapAccumL f s1 xs
mapAccumR _ s [] = (s, [])
mapAccumR f s (x:xs) = (s2, y : ys)
  where (s1, ys) = mapAccumR f s xs
        (s2, y) = f s1 x
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

-- Parts of lists

dropWhileEnd _ [] = []
dropWhileEnd p (x:xs) = if p x && null rest then [] else x : rest
  where rest = dropWhileEnd p xs
partition _ [] = ([], [])
partition p (x:xs) = if p x then (x : yes, no) else (yes, x : no)
  where (yes, no) = partition p xs
group xs = groupBy (==) xs
groupBy _ [] = []
groupBy same (x:xs) =
  (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)
inits xs = [] : if null xs then [] else map (head xs :) (inits (tail xs))
tails xs = xs : if null xs then [] else tails (tail xs)
stripPrefix [] ys = Just ys
stripPrefix (x:xs) (y:ys) = if x == y then stripPrefix xs ys else Nothing
stripPrefix _ [] = Nothing
isPrefixOf xs ys = isJust (stripPrefix xs ys)
-- Lengths are compared by walking, so an endless list is no suffix of a finite
-- one, and the elements before the suffix are never looked at.
isSuffixOf xs ys = ahead xs ys
  where ahead [] lead = xs == behind lead ys
        ahead _ [] = False
        ahead (_:as) (_:bs) = ahead as bs
        behind [] bs = bs
        behind (_:lead) bs = behind lead $! tail bs
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x:xs) (y:ys) =
  isSubsequenceOf (if x == y then xs else x : xs) ys

-- Searching

findIndices p xs = go 0 xs
  where go _ [] = []
        go i (y:ys) = if p y then i : go (i + 1) ys else go (i + 1) ys
findIndex p xs = listToMaybe (findIndices p xs)
elemIndices y xs = findIndices (y ==) xs
elemIndex y xs = findIndex (y ==) xs

-- Zipping

zip4 as bs cs ds = zipWith4 (,,,) as bs cs ds
zip5 as bs cs ds es = zipWith5 (,,,,) as bs cs ds es
zipWith4 f as bs cs ds = zipWith id (zipWith3 f as bs cs) ds
zipWith5 f as bs cs ds es = zipWith id (zipWith4 f as bs cs ds) es
unzip4 [] = ([], [], [], [])
unzip4 ((a, b, c, d):ts) = (a : as, b : bs, c : cs, d : ds)
  where (as, bs, cs, ds) = unzip4 ts

-- Rearranging

transpose [] = []
transpose ([]:rows) = transpose rows
transpose rows = [x | x:_ <- rows] : transpose [xs | _:xs <- rows]
subsequences xs = [] : grow [[]] xs
  where grow _ [] = []
        grow old (y:ys) =
          let new = map (++ [y]) old in new ++ grow (old ++ new) ys
-- In the order that GHC gives them.
permutations xs = xs : from [] xs
  where from _ [] = []
        from seen (y:ys) =
          [ front ++ y : back ++ ys
          | p <- permutations seen, (front, back) <- splits p
          ] ++ from (y : seen) ys
        splits p = [splitAt i p | i <- [0 .. length p - 1]]

-- Lists as sets

nub [] = []
nub (x:xs) = x : nub (filter (x /=) xs)
-- The latest element kept is tried first, which shows if the test can fail.
nubBy same xs = go [] xs
  where go _ [] = []
        go kept (y:ys) =
          if any (`same` y) kept then go kept ys else y : go (y : kept) ys
delete y xs = deleteBy (==) y xs
deleteBy _ _ [] = []
deleteBy same y (x:xs) = if same y x then xs else x : deleteBy same y xs
xs \\ ys = foldl' (flip delete) xs ys
deleteFirstsBy same xs ys = foldl' (flip (deleteBy same)) xs ys
union xs ys = xs ++ filter (`notElem` xs) (nub ys)
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersect xs ys = intersectBy (==) xs ys
intersectBy _ [] _ = []
intersectBy _ _ [] = []
intersectBy same xs ys = filter (\x -> any (same x) ys) xs

-- Sorting

sort xs = sortBy compare xs
sortOn f xs = map snd (sortBy (comparing fst) (map keyed xs))
  where keyed x = let key = f x in key `seq` (key, x)
-- Merging starts from the runs that already rise or fall, as in GHC. The same
-- pairs are then compared, so a partial or lawless order has the same result.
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
insert y xs = insertBy compare y xs
insertBy _ y [] = [y]
insertBy cmp y (x:xs) = case cmp y x of
  GT -> x : insertBy cmp y xs
  _ -> y : x : xs

-- With any whole number, which every Int is here

genericLength xs = length xs
genericTake n xs = take n xs
genericDrop n xs = drop n xs
genericSplitAt n xs = splitAt n xs
genericReplicate n x = replicate n x
genericIndex [] _ = error "List.genericIndex: index too large."
genericIndex (x:xs) n
  | n == 0 = x
  | n > 0 = genericIndex xs (n - 1)
  | otherwise = error "List.genericIndex: negative argument."
