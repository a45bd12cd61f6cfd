-- Lists that have at least one element.
module Data.List.NonEmpty
  ( NonEmpty (..), nonEmpty, fromList, toList, singleton, (<|), cons, uncons, head, tail, last,
    init, length, (!!), map, reverse, intersperse, scanl, scanr, scanl1, scanr1, iterate, repeat,
    cycle, unfoldr, inits, tails, insert, sort, sortBy, sortWith, take, drop, splitAt, takeWhile,
    dropWhile, span, break, filter, partition, group, groupBy, groupWith, groupAllWith, group1,
    groupBy1, isPrefixOf, nub, nubBy, zip, zipWith, unzip, transpose, xor, some1
  ) where

import Prelude hiding
  ( head, tail, last, init, length, (!!), map, reverse, scanl, scanr, scanl1, scanr1, iterate,
    repeat, cycle, take, drop, splitAt, takeWhile, dropWhile, span, break, filter, zip, zipWith,
    unzip )
import qualified Data.List as List

infixr 5 <|
infixl 9 !!

deriving instance Functor NonEmpty
deriving instance Foldable NonEmpty
deriving instance Traversable NonEmpty

instance Semigroup (NonEmpty a) where
  (x :| xs) <> ys = x :| xs ++ toList ys

instance Applicative NonEmpty where
  pure x = x :| []
  fs <*> xs = fs >>= \f -> map f xs

instance Monad NonEmpty where
  xs >>= f = fromList (concatMap (toList . f) (toList xs))

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x:xs) = Just (x :| xs)

fromList :: [a] -> NonEmpty a
fromList (x:xs) = x :| xs
fromList [] = error "NonEmpty.fromList: empty list"

toList :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs

listOf :: Foldable f => f a -> [a]
listOf xs = foldr (:) [] xs

singleton :: a -> NonEmpty a
singleton x = x :| []

(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| xs = x :| toList xs
cons x xs = x <| xs

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

head, last :: NonEmpty a -> a
head (x :| _) = x
last xs = List.last (toList xs)

tail, init :: NonEmpty a -> [a]
tail (_ :| xs) = xs
init xs = List.init (toList xs)

length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

(!!) :: NonEmpty a -> Int -> a
xs !! n = toList xs List.!! n

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f ~(x :| xs) = f x :| List.map f xs

reverse, cycle :: NonEmpty a -> NonEmpty a
reverse xs = fromList (List.reverse (toList xs))
cycle xs = fromList (List.cycle (toList xs))

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse sep xs = fromList (List.intersperse sep (toList xs))

scanl :: Foldable f => (b -> a -> b) -> b -> f a -> NonEmpty b
scanl f z xs = fromList (List.scanl f z (listOf xs))

scanr :: Foldable f => (a -> b -> b) -> b -> f a -> NonEmpty b
scanr f z xs = fromList (List.scanr f z (listOf xs))

scanl1, scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 f xs = fromList (List.scanl1 f (toList xs))
scanr1 f xs = fromList (List.scanr1 f (toList xs))

iterate :: (a -> a) -> a -> NonEmpty a
iterate f x = x :| List.iterate f (f x)

repeat :: a -> NonEmpty a
repeat x = x :| List.repeat x

unfoldr :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr f seed = case f seed of
  (x, next) -> x :| maybe [] (toList . unfoldr f) next

inits, tails :: Foldable f => f a -> NonEmpty [a]
inits xs = fromList (List.inits (listOf xs))
tails xs = fromList (List.tails (listOf xs))

insert :: (Foldable f, Ord a) => a -> f a -> NonEmpty a
insert x xs = fromList (List.insert x (listOf xs))

sort :: Ord a => NonEmpty a -> NonEmpty a
sort xs = sortBy compare xs

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy cmp xs = fromList (List.sortBy cmp (toList xs))

sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith f xs = sortBy (\x y -> compare (f x) (f y)) xs

take, drop :: Int -> NonEmpty a -> [a]
take n xs = List.take n (toList xs)
drop n xs = List.drop n (toList xs)

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt n xs = List.splitAt n (toList xs)

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile p xs = List.takeWhile p (toList xs)
dropWhile p xs = List.dropWhile p (toList xs)
filter p xs = List.filter p (toList xs)

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span p xs = List.span p (toList xs)
break p xs = List.break p (toList xs)
partition p xs = List.partition p (toList xs)

group :: (Foldable f, Eq a) => f a -> [NonEmpty a]
group xs = groupBy (==) xs

groupBy :: Foldable f => (a -> a -> Bool) -> f a -> [NonEmpty a]
groupBy same xs = List.map fromList (List.groupBy same (listOf xs))

groupWith :: (Foldable f, Eq b) => (a -> b) -> f a -> [NonEmpty a]
groupWith f xs = groupBy (\x y -> f x == f y) xs

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith f xs = groupWith f (List.sortOn f xs)

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 xs = groupBy1 (==) xs

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 same xs = fromList (groupBy same xs)

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf xs ys = List.isPrefixOf xs (toList ys)

nub :: Eq a => NonEmpty a -> NonEmpty a
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy same xs = fromList (List.nubBy same (toList xs))

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip xs ys = zipWith (,) xs ys

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose rows = map fromList (fromList (List.transpose (toList (map toList rows))))

xor :: NonEmpty Bool -> Bool
xor (x :| xs) = foldr (/=) x xs

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 p = liftA2 (:|) p (many p)
