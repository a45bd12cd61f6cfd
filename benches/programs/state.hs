-- Numbering the leaves of a tree, and a counting loop, in a state monad.
import Control.Monad.State

data Tree a = Leaf a | Fork (Tree a) (Tree a)

grow :: Int -> Tree ()
grow 0 = Leaf ()
grow n = Fork (grow (n - 1)) (grow (n - 1))

number :: Tree a -> State Int (Tree Int)
number (Leaf _) = do
  n <- get
  put (n + 1)
  return (Leaf n)
number (Fork l r) = do
  l' <- number l
  r' <- number r
  return (Fork l' r')

total :: Tree Int -> Int
total (Leaf n) = n
total (Fork l r) = total l + total r

count :: Int -> State Int ()
count n = forM_ [1 .. n] (\i -> when (even i) (modify (+ i)))

main = print (total (evalState (number (grow 17)) 0), execState (count 200000) 0)
