-- The functor and monad that adds nothing.
module Data.Functor.Identity (Identity (..)) where

newtype Identity a = Identity { runIdentity :: a }
  deriving (Eq, Ord, Foldable, Traversable)

instance Functor Identity where
  fmap f m = Identity (f (runIdentity m))

instance Show a => Show (Identity a) where
  showsPrec d (Identity x) = showParen (d > 10) (showString "Identity " . showsPrec 11 x)

instance Applicative Identity where
  pure x = Identity x
  mf <*> mx = Identity (runIdentity mf (runIdentity mx))

instance Monad Identity where
  m >>= f = f (runIdentity m)
  return x = Identity x

instance Semigroup a => Semigroup (Identity a) where
  Identity x <> Identity y = Identity (x <> y)

instance Monoid a => Monoid (Identity a) where
  mempty = Identity mempty
