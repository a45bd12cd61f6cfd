import Data.List
import Data.Maybe

main = do
  print (permutations [1, 2, 3], subsequences [1, 2, 3])
  print (transpose ["abc", "d", "ef"], tails [1, 2], inits [1, 2])
  print (nub [3, 1, 3, 2, 1], [1, 2, 3, 2] \\ [2], union [1, 1] [2, 1, 2], intersect [1, 2, 2, 3] [2, 3])
  print (intercalate ", " ["a", "b"], intersperse '-' "abc", "ell" `isInfixOf` "hello", isSuffixOf "lo" "hello")
  print (partition even [1 .. 6], span (< 3) [1 .. 5], break (== ' ') "a b", elemIndex 3 [1, 2, 3], find (> 9) [1])
  print (scanl (+) 0 [1, 2, 3], scanr (+) 0 [1, 2, 3], scanl1 max [1, 3, 2], foldr1 (-) [5, 3, 1])
  print (unfoldr (\n -> if n > 3 then Nothing else Just (n * n, n + 1)) 1, mapAccumL (\s x -> (s + x, s)) 0 [1, 2, 3])
  print (mapMaybe (`lookup` [(1, "a"), (3, "c")]) [1, 2, 3], fromMaybe 0 Nothing, maybe 'n' head (Just "y"))
  print (unzip [(1, 'a'), (2, 'b')], zip3 [1, 2] "ab" [True, False], lines "one\ntwo\n", take 5 (cycle [1, 2]))
  print (maximumBy (\a b -> compare (fst a) (fst b)) [(1, 'a'), (1, 'b')], insert 3 [1, 2, 4], until (> 100) (* 2) 1)
