-- Functions, Booleans, tuples, Maybe and Either. Each function of the library looks at just as
-- much of its arguments as GHC's does, which decides the order of many equations.
module Prelude.Base where

infixr 9 .
infixr 0 $, $!

data Maybe a = Nothing | Just a deriving (Eq, Ord, Show)
data Either a b = Left a | Right b deriving (Eq, Ord, Show)

-- Stands for any type whose instances are derived all the way down, so that a built-in can do
-- their work by looking at the value.
data Structural

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

($), ($!) :: (a -> b) -> a -> b
f $ x = f x
f $! x = x `seq` f x

until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x = if p x then x else until p f (f x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

undefined :: a
undefined = error "Prelude.undefined"

errorWithoutStackTrace :: String -> a
errorWithoutStackTrace message = error message

otherwise :: Bool
otherwise = True

not :: Bool -> Bool
not True = False
not False = True

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f p = f (fst p) (snd p)

maybe :: b -> (a -> b) -> Maybe a -> b
maybe d _ Nothing = d
maybe _ f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y
