-- A step applies one equation, as you wrote it.
-- A failed guard goes on to the next one.

count :: Int -> [Int] -> Int
count _ [] = 0
count n (x:xs)
  | x == n    = 1 + count n xs
  | otherwise = count n xs

main = print (count 7 [7, 2 + 1])
