-- Things that can be composed.
module Control.Category (Category (..), (<<<), (>>>)) where

import Prelude hiding (id, (.))

infixr 9 .
infixr 1 >>>, <<<

class Category cat where
  id :: cat a a
  (.) :: cat b c -> cat a b -> cat a c

instance Category (->) where
  id x = x
  (g . f) x = g (f x)

(<<<) :: Category cat => cat b c -> cat a b -> cat a c
g <<< f = g . f

(>>>) :: Category cat => cat a b -> cat b c -> cat a c
f >>> g = g . f
