-- Trees with any number of branches.
module Data.Tree
  ( Tree (..), Forest, unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM, foldTree, flatten,
    levels, drawTree, drawForest
  ) where

data Tree a = Node { rootLabel :: a, subForest :: [Tree a] }
  deriving (Eq, Show, Read, Functor, Foldable, Traversable)
type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  fs <*> xs = fs >>= \f -> fmap f xs

instance Monad Tree where
  Node x ts >>= f = case f x of
    Node y us -> Node y (us ++ map (>>= f) ts)

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree f seed = let (x, seeds) = f seed in Node x (unfoldForest f seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest f seeds = map (unfoldTree f) seeds

unfoldTreeM :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM f seed = f seed >>= \(x, seeds) -> fmap (Node x) (unfoldForestM f seeds)

unfoldForestM :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM f seeds = mapM (unfoldTreeM f) seeds

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x ts) = f x (map (foldTree f) ts)

flatten :: Tree a -> [a]
flatten (Node x ts) = x : concatMap flatten ts

levels :: Tree a -> [[a]]
levels t = map (map rootLabel) (takeWhile (not . null) (iterate (concatMap subForest) [t]))

drawTree :: Tree String -> String
drawTree t = unlines (picture t)

drawForest :: [Tree String] -> String
drawForest ts = unlines (map drawTree ts)

picture :: Tree String -> [String]
picture (Node text children) = lines text ++ branches children
  where branches [] = []
        branches [t] = hang "`- " "   " t
        branches (t:ts) = hang "+- " "|  " t ++ branches ts
        hang top margin t = "|" : zipWith (++) (top : repeat margin) (picture t)
