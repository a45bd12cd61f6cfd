-- The functions that every .hs program can use. Arithmetic, comparison, seq,
-- error, show and ranges are built in. Each function of the library looks at
-- just as much of its arguments as GHC's does, which decides the order of many
-- equations. The other modules of the library see the unexported names too.
module Prelude
  ( Int, Integer, Char, String, IO, Bool (..), Ordering (..), Maybe (..),
    Either (..), ShowS, FilePath, (+), (-), (*), (^), (==), (/=), (<), (<=),
    (>), (>=), (&&), (||), (>>), div, mod, quot, rem, negate, succ, pred,
    compare, fromEnum, enumFrom, enumFromTo, enumFromThen, enumFromThenTo, seq,
    error, show, showsPrec, print, putStr, putStrLn, id, const, flip, (.), ($),
    ($!), until, asTypeOf, undefined, errorWithoutStackTrace, otherwise, not,
    fst, snd, curry, uncurry, subtract, abs, signum, even, odd, divMod, quotRem,
    gcd, lcm, fromIntegral, fromInteger, toInteger, min, max, maybe, either,
    head, tail, last, init, null, length, (++), (!!), map, filter, reverse,
    concat, concatMap, foldr, foldl, foldr1, foldl1, sum, product, maximum,
    minimum, and, or, all, any, scanl, scanl1, scanr, scanr1, iterate, repeat,
    replicate, cycle, take, drop, splitAt, takeWhile, dropWhile, span, break,
    elem, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3, lines,
    unlines, words, unwords, shows, showChar, showString, showParen, showList,
    read, putChar, sequence_, mapM_
  ) where

infixr 9 .
infixl 9 !!
infixr 5 ++
infix 4 `elem`, `notElem`
infixr 0 $, $!

data Maybe a = Nothing | Just a
data Either a b = Left a | Right b
type ShowS = String -> String
type FilePath = String

-- Functions

id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = x `seq` f x
until p f x = if p x then x else until p f (f x)
asTypeOf :: a -> a -> a
asTypeOf x _ = x
undefined = error "Prelude.undefined"
errorWithoutStackTrace message = error message

-- Booleans, tuples, Maybe and Either

otherwise = True
not True = False
not False = True
fst (x, _) = x
snd (_, y) = y
curry f x y = f (x, y)
uncurry f p = f (fst p) (snd p)
maybe d _ Nothing = d
maybe _ f (Just x) = f x
either f _ (Left x) = f x
either _ g (Right y) = g y

-- Numbers and order

subtract x y = y - x
abs n = if n < 0 then negate n else n
signum n
  | n < 0 = -1
  | n > 0 = 1
  | otherwise = 0
even n = n `mod` 2 == 0
odd n = n `mod` 2 /= 0
-- A division by zero fails before there is a pair.
divMod n d = let q = n `div` d in q `seq` (q, n `mod` d)
quotRem n d = let q = n `quot` d in q `seq` (q, n `rem` d)
gcd a 0 = abs a
gcd a b = gcd b (a `rem` b)
lcm a b = if b == 0 || a == 0 then 0 else abs (a * b) `div` gcd a b
fromIntegral, fromInteger, toInteger :: Int -> Int
fromIntegral n = n
fromInteger n = n
toInteger n = n
min x y = if x <= y then x else y
max x y = if x <= y then y else x

-- Lists

head (x:_) = x
head [] = error "Prelude.head: empty list"
tail (_:xs) = xs
tail [] = error "Prelude.tail: empty list"
last [x] = x
last (_:xs) = last xs
last [] = error "Prelude.last: empty list"
init [_] = []
init (x:xs) = x : init xs
init [] = error "Prelude.init: empty list"
null [] = True
null (_:_) = False
length [] = 0
length (_:xs) = 1 + length xs
[] ++ ys = ys
(x:xs) ++ ys = x : xs ++ ys
_ !! n | n < 0 = error "Prelude.!!: negative index"
[] !! _ = error "Prelude.!!: index too large"
(x:_) !! 0 = x
(_:xs) !! n = xs !! (n - 1)

map _ [] = []
map f (x:xs) = f x : map f xs
filter _ [] = []
filter p (x:xs) = if p x then x : filter p xs else filter p xs
reverse xs = foldl (flip (:)) [] xs
concat [] = []
concat (xs:xss) = xs ++ concat xss
concatMap _ [] = []
concatMap f (x:xs) = f x ++ concatMap f xs
intersperse _ [] = []
intersperse sep (x:xs) = x : concatMap (\y -> [sep, y]) xs
intercalate sep xss = concat (intersperse sep xss)

-- Folds

foldr _ z [] = z
foldr f z (x:xs) = f x (foldr f z xs)
foldl _ z [] = z
foldl f z (x:xs) = foldl f (f z x) xs
foldl' _ !z [] = z
foldl' f !z (x:xs) = foldl' f (f z x) xs
foldr1 _ [x] = x
foldr1 f (x:xs) = f x (foldr1 f xs)
foldr1 _ [] = error "Prelude.foldr1: empty list"
foldl1 f (x:xs) = foldl f x xs
foldl1 _ [] = error "Prelude.foldl1: empty list"
sum [] = 0
sum (x:xs) = x + sum xs
product [] = 1
product (x:xs) = x * product xs
maximum (x:xs) = foldl' max x xs
maximum [] = error "Prelude.maximum: empty list"
minimum (x:xs) = foldl' min x xs
minimum [] = error "Prelude.minimum: empty list"
and [] = True
and (b:bs) = b && and bs
or [] = False
or (b:bs) = b || or bs
all _ [] = True
all p (x:xs) = p x && all p xs
any _ [] = False
any p (x:xs) = p x || any p xs

-- Building lists

scanl f z xs = z : case xs of
  [] -> []
  y:ys -> scanl f (f z y) ys
scanl1 _ [] = []
scanl1 f (x:xs) = scanl f x xs
scanr _ z [] = [z]
scanr f z (x:xs) = let rest = scanr f z xs in f x (head rest) : rest
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x:xs) = let rest = scanr1 f xs in f x (head rest) : rest
iterate f x = x : iterate f (f x)
repeat x = let xs = x : xs in xs
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x
cycle [] = error "Prelude.cycle: empty list"
cycle xs = let ys = xs ++ ys in ys

-- Parts of lists

take n _ | n <= 0 = []
take _ [] = []
take n (x:xs) = x : take (n - 1) xs
drop n xs | n <= 0 = xs
drop _ [] = []
drop n (_:xs) = drop (n - 1) xs
splitAt n xs = if n <= 0 then ([], xs) else xs `seq` (take n xs, drop n xs)
takeWhile _ [] = []
takeWhile p (x:xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p (x:xs) = if p x then dropWhile p xs else x : xs
span _ [] = ([], [])
span p (x:xs) = if p x then (x : takeWhile p xs, dropWhile p xs) else ([], x:xs)
break p xs = span (not . p) xs

-- Searching

elem _ [] = False
elem y (x:xs) = y == x || elem y xs
notElem y xs = not (elem y xs)
lookup _ [] = Nothing
lookup key ((k, v):rest) = if key == k then Just v else lookup key rest

-- Zipping

zip (x:xs) (y:ys) = (x, y) : zip xs ys
zip _ _ = []
zip3 xs ys zs = zipWith3 (,,) xs ys zs
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []
zipWith3 f (x:xs) (y:ys) (z:zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []
unzip [] = ([], [])
unzip ((x, y):ps) = let (xs, ys) = unzip ps in (x : xs, y : ys)
unzip3 [] = ([], [], [])
unzip3 ((x, y, z):ts) = let (xs, ys, zs) = unzip3 ts in (x : xs, y : ys, z : zs)

-- Characters, as far as words and read need them

ord :: Char -> Int
ord c = fromEnum c
isDigit c = '0' <= c && c <= '9'
isHexDigit c = isDigit c || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'
isSpace c = c == ' ' || '\t' <= c && c <= '\r' || c > '\DEL' && isWideSpace c
isWideSpace c =
  '\8192' <= c && c <= '\8202' || c `elem` "\160\5760\8239\8287\12288"
digitToInt c
  | isDigit c = ord c - 48
  | 'a' <= c && c <= 'f' = ord c - 87
  | 'A' <= c && c <= 'F' = ord c - 55
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)

-- Strings

lines "" = []
lines s = takeWhile (/= '\n') s : lines (drop 1 (dropWhile (/= '\n') s))
unlines [] = ""
unlines (l:ls) = l ++ '\n' : unlines ls
words s = case dropWhile isSpace s of
  "" -> []
  rest -> takeWhile (not . isSpace) rest
    : words (dropWhile (not . isSpace) rest)
unwords [] = ""
unwords ws = intercalate " " ws
shows x s = show x ++ s
showChar :: Char -> ShowS
showChar c s = c : s
showString :: String -> ShowS
showString text s = text ++ s
showParen needed inner = if needed then ('(' :) . inner . (')' :) else inner
showList :: [a] -> ShowS
showList xs s = shows xs s
-- Reads whole numbers only.
read s = case dropWhile isSpace (reverse (dropWhile isSpace (reverse s))) of
  '(':rest | not (null rest) && last rest == ')' -> read (init rest)
  '-':rest -> negate (natural (dropWhile isSpace rest))
  rest -> natural rest
  where natural ('0':c:ds) | c `elem` "xX" = number 16 ds
                           | c `elem` "oO" = number 8 ds
        natural ds = number 10 ds
        number base ds
          | not (null ds) && all (\d -> isHexDigit d && digitToInt d < base) ds
              = foldl' (\n d -> base * n + digitToInt d) 0 ds
          | otherwise = error "Prelude.read: no parse"

-- Output

putChar c = putStr [c]
sequence_ [] = return ()
sequence_ (action:actions) = action >> sequence_ actions
mapM_ f xs = sequence_ (map f xs)
