-- Folds of any container.
module Data.Foldable
  ( Foldable (..), notElem, find, maximumBy, minimumBy, foldlM, foldrM, forM_, traverse_, for_,
    sequenceA_, asum, msum
  ) where

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p xs = case filter p (toList xs) of
  [] -> Nothing
  x:_ -> Just x

maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy cmp xs = case toList xs of
  [] -> error "maximumBy: empty structure"
  z:zs -> foldl' (\x y -> if cmp x y == GT then x else y) z zs
minimumBy cmp xs = case toList xs of
  [] -> error "minimumBy: empty structure"
  z:zs -> foldl' (\x y -> if cmp x y == GT then y else x) z zs

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f z xs = foldListM f z (toList xs)

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f z xs = foldListM (flip f) z (reverse (toList xs))

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f xs = foldr (\x rest -> f x *> rest) (pure ()) xs

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ xs f = traverse_ f xs

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ actions = foldr (*>) (pure ()) actions

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum choices = foldr (<|>) empty choices

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum choices = asum choices
