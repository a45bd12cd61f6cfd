-- A list defined by itself: each number is added once.
-- zipWith reads the list it is building.

fibs :: [Integer]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

main = print (take 5 fibs)
