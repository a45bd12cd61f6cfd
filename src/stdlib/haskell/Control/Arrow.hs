-- Things that compose like functions.
module Control.Arrow
  ( Arrow (..), ArrowChoice (..), ArrowApply (..), Kleisli (..), returnA, (>>>), (<<<), (^>>),
    (>>^), (<<^), (^<<)
  ) where

import Control.Category (Category, (<<<), (>>>))
import qualified Control.Category as Category

infixr 3 ***, &&&
infixr 2 +++, |||
infixr 1 ^>>, >>^, ^<<, <<^

class Category a => Arrow a where
  arr :: (b -> c) -> a b c
  first :: a b c -> a (b, d) (c, d)
  first f = f *** returnA
  second :: a b c -> a (d, b) (d, c)
  second f = returnA *** f
  (***) :: a b c -> a d e -> a (b, d) (c, e)
  f *** g = first f >>> arr swapped >>> first g >>> arr swapped
  (&&&) :: a b c -> a b d -> a b (c, d)
  f &&& g = arr (\x -> (x, x)) >>> f *** g

class Arrow a => ArrowChoice a where
  left :: a b c -> a (Either b d) (Either c d)
  left f = f +++ returnA
  right :: a b c -> a (Either d b) (Either d c)
  right f = returnA +++ f
  (+++) :: a b c -> a d e -> a (Either b d) (Either c e)
  f +++ g = left f >>> arr (either Right Left) >>> left g >>> arr (either Right Left)
  (|||) :: a b d -> a c d -> a (Either b c) d
  f ||| g = f +++ g >>> arr (either id id)

class Arrow a => ArrowApply a where
  app :: a (a b c, b) c

swapped :: (a, b) -> (b, a)
swapped ~(x, y) = (y, x)

instance Arrow (->) where
  arr f = f
  first f ~(x, y) = (f x, y)
  second g ~(x, y) = (x, g y)
  (f *** g) ~(x, y) = (f x, g y)
  (f &&& g) x = (f x, g x)

instance ArrowChoice (->) where
  f +++ g = either (Left . f) (Right . g)
  f ||| g = either f g

instance ArrowApply (->) where
  app (f, x) = f x

newtype Kleisli m a b = Kleisli { runKleisli :: a -> m b }

instance Monad m => Category (Kleisli m) where
  id = Kleisli return
  Kleisli g . Kleisli f = Kleisli (\x -> f x >>= g)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  first (Kleisli f) = Kleisli (\ ~(x, z) -> f x >>= \y -> return (y, z))

instance Monad m => ArrowChoice (Kleisli m) where
  Kleisli f +++ Kleisli g = Kleisli (either (fmap Left . f) (fmap Right . g))

instance Monad m => ArrowApply (Kleisli m) where
  app = Kleisli (\(Kleisli f, x) -> f x)

returnA :: Arrow a => a b b
returnA = arr id

(^>>) :: Arrow a => (b -> c) -> a c d -> a b d
f ^>> g = arr f >>> g

(>>^) :: Arrow a => a b c -> (c -> d) -> a b d
f >>^ g = f >>> arr g

(<<^) :: Arrow a => a c d -> (b -> c) -> a b d
g <<^ f = arr f >>> g

(^<<) :: Arrow a => (c -> d) -> a b c -> a b d
g ^<< f = f >>> arr g
