-- An element is evaluated only when a guard needs it.
-- 2 + 1 stays as it is until x == n looks at it. Press M to see the
-- machine's own steps behind each line.

count :: Int -> [Int] -> Int
count _ [] = 0
count n (x:xs)
  | x == n    = 1 + count n xs
  | otherwise = count n xs

main = print (count 7 [7, 2 + 1])
