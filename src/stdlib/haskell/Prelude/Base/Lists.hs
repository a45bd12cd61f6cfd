-- Lists and strings. Prelude.Foldable extends the folds to other containers.
module Prelude.Base where

infixl 9 !!
infixr 5 ++, :|
infix 4 `elem`

data NonEmpty a = a :| [a] deriving (Eq, Ord, Show)

head :: [a] -> a
head (x:_) = x
head [] = error "Prelude.head: empty list"

tail :: [a] -> [a]
tail (_:xs) = xs
tail [] = error "Prelude.tail: empty list"

last :: [a] -> a
last [x] = x
last (_:xs) = last xs
last [] = error "Prelude.last: empty list"

init :: [a] -> [a]
init [_] = []
init (x:xs) = x : init xs
init [] = error "Prelude.init: empty list"

null :: [a] -> Bool
null [] = True
null (_:_) = False

length :: [a] -> Int
length [] = 0
length (_:xs) = 1 + length xs

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x:xs) ++ ys = x : xs ++ ys

(!!) :: [a] -> Int -> a
_ !! n | n < 0 = error "Prelude.!!: negative index"
[] !! _ = error "Prelude.!!: index too large"
(x:_) !! 0 = x
(_:xs) !! n = xs !! (n - 1)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x:xs) = f x : map f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x:xs) = if p x then x : filter p xs else filter p xs

reverse :: [a] -> [a]
reverse xs = foldl (flip (:)) [] xs

concat :: [[a]] -> [a]
concat [] = []
concat (xs:xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x:xs) = f x ++ concatMap f xs

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse sep (x:xs) = x : concatMap (\y -> [sep, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate sep xss = concat (intersperse sep xss)

-- Folds

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x:xs) = f x (foldr f z xs)

foldl, foldl' :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x:xs) = foldl f (f z x) xs
foldl' _ !z [] = z
foldl' f !z (x:xs) = foldl' f (f z x) xs

foldr1, foldl1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x] = x
foldr1 f (x:xs) = f x (foldr1 f xs)
foldr1 _ [] = error "Prelude.foldr1: empty list"
foldl1 f (x:xs) = foldl f x xs
foldl1 _ [] = error "Prelude.foldl1: empty list"

sum, product :: Num a => [a] -> a
sum [] = 0
sum (x:xs) = x + sum xs
product [] = 1
product (x:xs) = x * product xs

maximum, minimum :: Ord a => [a] -> a
maximum (x:xs) = foldl' max x xs
maximum [] = error "Prelude.maximum: empty list"
minimum (x:xs) = foldl' min x xs
minimum [] = error "Prelude.minimum: empty list"

and, or :: [Bool] -> Bool
and [] = True
and (b:bs) = b && and bs
or [] = False
or (b:bs) = b || or bs

all, any :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all p (x:xs) = p x && all p xs
any _ [] = False
any p (x:xs) = p x || any p xs

-- Building lists

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : case xs of
  [] -> []
  y:ys -> scanl f (f z y) ys

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x:xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x:xs) = let rest = scanr f z xs in f x (head rest) : rest

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x:xs) = let rest = scanr1 f xs in f x (head rest) : rest

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = let xs = x : xs in xs

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

cycle :: [a] -> [a]
cycle [] = error "Prelude.cycle: empty list"
cycle xs = let ys = xs ++ ys in ys

-- Parts of lists

take, drop :: Int -> [a] -> [a]
take n _ | n <= 0 = []
take _ [] = []
take n (x:xs) = x : take (n - 1) xs
drop n xs | n <= 0 = xs
drop _ [] = []
drop n (_:xs) = drop (n - 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = if n <= 0 then ([], xs) else xs `seq` (take n xs, drop n xs)

takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile p (x:xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p (x:xs) = if p x then dropWhile p xs else x : xs

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x:xs) = if p x then (x : takeWhile p xs, dropWhile p xs) else ([], x:xs)
break p xs = span (not . p) xs

-- Searching

elem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem y (x:xs) = y == x || elem y xs

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((k, v):rest) = if key == k then Just v else lookup key rest

-- Zipping

zip :: [a] -> [b] -> [(a, b)]
zip (x:xs) (y:ys) = (x, y) : zip xs ys
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x:xs) (y:ys) (z:zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y):ps) = let (xs, ys) = unzip ps in (x : xs, y : ys)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z):ts) = let (xs, ys, zs) = unzip3 ts in (x : xs, y : ys, z : zs)

-- Characters, as far as words and read need them

ord :: Char -> Int
ord c = fromEnum c

chr :: Int -> Char
chr = primChr

isDigit, isHexDigit, isSpace, isWideSpace :: Char -> Bool
isDigit c = '0' <= c && c <= '9'
isHexDigit c = isDigit c || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'
isSpace c = c == ' ' || '\t' <= c && c <= '\r' || c > '\DEL' && isWideSpace c
isWideSpace c = '\8192' <= c && c <= '\8202' || c `elem` "\160\5760\8239\8287\12288"

digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - 48
  | 'a' <= c && c <= 'f' = ord c - 87
  | 'A' <= c && c <= 'F' = ord c - 55
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)

-- Strings

lines :: String -> [String]
lines "" = []
lines s = takeWhile (/= '\n') s : lines (drop 1 (dropWhile (/= '\n') s))

unlines :: [String] -> String
unlines [] = ""
unlines (l:ls) = l ++ '\n' : unlines ls

words :: String -> [String]
words s = case dropWhile isSpace s of
  "" -> []
  rest -> takeWhile (not . isSpace) rest : words (dropWhile (not . isSpace) rest)

unwords :: [String] -> String
unwords [] = ""
unwords ws = intercalate " " ws
