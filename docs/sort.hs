-- Insertion sort, as a first course has it.
place :: Int -> [Int] -> [Int]
place x [] = [x]
place x (y:ys)
  | x <= y    = x : y : ys
  | otherwise = y : place x ys

isort :: [Int] -> [Int]
isort []     = []
isort (x:xs) = place x (isort xs)

square :: Int -> Int
square x = x * x
