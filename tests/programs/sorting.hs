module Main (main) where

qsort :: Ord a => [a] -> [a]
qsort []     = []
qsort (p:xs) = qsort smaller ++ [p] ++ qsort larger
  where
    smaller = [x | x <- xs, x < p]
    larger  = filter (>= p) xs

msort :: (Ord a) => [a] -> [a]
msort xs
    | length xs < 2 = xs
    | otherwise     = merge (msort front) (msort back)
    where (front, back) = splitAt (length xs `div` 2) xs
          merge [] ys = ys
          merge xs [] = xs
          merge l@(a:as) r@(b:bs)
            | a <= b    = a : merge as r
            | otherwise = b : merge l bs

main = print (qsort [3, 1, 4, 1, 5, -9], msort "sorting", msort [(2, "b"), (1, "z"), (2, "a")])
