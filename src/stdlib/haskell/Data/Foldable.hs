-- Folds. With no classes they are on lists, and their actions are output.
module Data.Foldable
  ( foldr, foldr', foldl, foldl', foldr1, foldl1, toList, null, length, elem,
    notElem, find, sum, product, maximum, minimum, maximumBy, minimumBy, and,
    or, all, any, concat, concatMap, mapM_, forM_, traverse_, for_, sequence_,
    sequenceA_
  ) where

import Data.Maybe

toList :: [a] -> [a]
toList xs = xs
-- Each result is evaluated, but the starting value only if f needs it.
foldr' f z xs = case reverse xs of
  [] -> z
  y:ys -> foldl' (flip f) (f y z) ys
find p xs = listToMaybe (filter p xs)
maximumBy _ [] = error "maximumBy: empty structure"
maximumBy cmp (z:zs) = foldl' (\x y -> if cmp x y == GT then x else y) z zs
minimumBy _ [] = error "minimumBy: empty structure"
minimumBy cmp (z:zs) = foldl' (\x y -> if cmp x y == GT then y else x) z zs
forM_ xs f = mapM_ f xs
traverse_ f xs = mapM_ f xs
for_ xs f = mapM_ f xs
sequenceA_ actions = sequence_ actions
