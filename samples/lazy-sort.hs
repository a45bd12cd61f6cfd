-- head runs only as much of a sort as it needs.
-- Press c: applicative order sorts the whole list.

insert x [] = [x]
insert x (y:ys)
  | x <= y    = x : y : ys
  | otherwise = y : insert x ys

sort []     = []
sort (x:xs) = insert x (sort xs)

main = print (head (sort [4, 3, 2, 1]))
