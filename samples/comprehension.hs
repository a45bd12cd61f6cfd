-- A comprehension draws one element at a time.
-- Those that fail the test are dropped, and never squared.

oddSquares :: [Int] -> [Int]
oddSquares xs = [x * x | x <- xs, odd x]

main = print (oddSquares [1, 2, 3])
