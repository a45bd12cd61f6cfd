-- Guards are tried in turn, until one is True.
-- Each is worked out to one side, and then the calculation goes on.

insert :: Int -> [Int] -> [Int]
insert x [] = [x]
insert x (y:ys)
  | x <= y    = x : y : ys
  | otherwise = y : insert x ys

main = print (insert 3 [1, 2, 4])
