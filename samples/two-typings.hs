-- thunkscope: -s infer-w -s infer-iterative
-- Iterative typing finds a more general type.
-- W gives g one type for both recursive calls, so x and y must agree.
-- Iteration lets each call take its own instance. After Sabel, 5.5.

data Tree a = Empty | Node a (Tree a) (Tree a)

g x y = Node True (g x y) (g y x)

main = print (case g 1 2 of Node label _ _ -> label)
