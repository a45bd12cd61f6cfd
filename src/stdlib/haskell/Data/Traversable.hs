-- Visiting each element of a container with an action, and keeping its shape.
module Data.Traversable
  ( Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault
  ) where

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for xs f = traverse f xs

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM xs f = mapM f xs

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start xs = rightwards (traverse (\x -> Rightwards (\s -> f s x)) xs) start
mapAccumR f start xs = leftwards (traverse (\x -> Leftwards (\s -> f s x)) xs) start

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f xs = snd (mapAccumL (\s x -> (s, f x)) () xs)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f xs = collected (traverse (\x -> Collect (f x)) xs)

-- Actions that pass a state along in one direction, and ones that only collect a monoid.
newtype Rightwards s a = Rightwards { rightwards :: s -> (s, a) }
newtype Leftwards s a = Leftwards { leftwards :: s -> (s, a) }
newtype Collect m a = Collect { collected :: m }

instance Functor (Rightwards s) where
  fmap f m = Rightwards (\s -> let (t, x) = rightwards m s in (t, f x))

instance Applicative (Rightwards s) where
  pure x = Rightwards (\s -> (s, x))
  liftA2 f mx my = Rightwards (\s ->
    let { (t, x) = rightwards mx s; (u, y) = rightwards my t } in (u, f x y))

instance Functor (Leftwards s) where
  fmap f m = Leftwards (\s -> let (t, x) = leftwards m s in (t, f x))

instance Applicative (Leftwards s) where
  pure x = Leftwards (\s -> (s, x))
  liftA2 f mx my = Leftwards (\s ->
    let { (t, y) = leftwards my s; (u, x) = leftwards mx t } in (u, f x y))

instance Functor (Collect m) where
  fmap _ (Collect m) = Collect m

instance Monoid m => Applicative (Collect m) where
  pure _ = Collect mempty
  Collect m <*> Collect n = Collect (m <> n)
