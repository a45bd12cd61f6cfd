-- Data that is built and taken apart.
data Tree = Leaf | Node Tree Integer Tree

add :: Tree -> Integer -> Tree
add Leaf n = Node Leaf n Leaf
add t@(Node l m r) n
  | n < m = Node (add l n) m r
  | n > m = Node l m (add r n)
  | otherwise = t

total :: Tree -> Integer
total Leaf = 0
total (Node l n r) = total l + n + total r

main = print (total (foldl add Leaf [n * n `mod` 10007 | n <- [1 .. 60000]]))
