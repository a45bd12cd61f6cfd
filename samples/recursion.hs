-- Recursion: an equation for [], and one for x:xs.
-- The additions wait until the end of the list is reached.

total :: [Int] -> Int
total []     = 0
total (x:xs) = x + total xs

main = print (total [1, 2, 3])
