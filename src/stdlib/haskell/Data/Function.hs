-- Ways of combining functions.
module Data.Function (id, const, flip, (.), ($), (&), on, fix) where

infixl 1 &
infixl 0 `on`

x & f = f x
on op f x y = op (f x) (f y)
fix f = let x = f x in x
