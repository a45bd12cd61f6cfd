-- The functions that every .hs program can use. Arithmetic, comparison, seq,
-- error, show and ranges are built in.

infixr 9 .
infixl 9 !!
infixl 7 `div`, `mod`, `quot`, `rem`
infixr 5 :, ++
infix 5 \\
infix 4 `elem`, `notElem`
infixl 1 >>, &
infixr 0 $, $!, `seq`
infixl 0 `on`

data Maybe a = Nothing | Just a
data Either a b = Left a | Right b

-- Functions

id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = x `seq` f x
x & f = f x
on op f x y = op (f x) (f y)
fix f = let x = f x in x
until p f x = if p x then x else until p f (f x)
undefined = error "Prelude.undefined"

-- Booleans

otherwise = True
not True = False
not False = True

-- Tuples

fst (x, _) = x
snd (_, y) = y
swap (x, y) = (y, x)
curry f x y = f (x, y)
uncurry f p = f (fst p) (snd p)

-- Numbers

subtract x y = y - x
abs n = if n < 0 then negate n else n
signum n
  | n < 0 = -1
  | n > 0 = 1
  | otherwise = 0
even n = n `mod` 2 == 0
odd n = n `mod` 2 /= 0
divMod n d = (n `div` d, n `mod` d)
quotRem n d = (n `quot` d, n `rem` d)
gcd a 0 = abs a
gcd a b = gcd b (a `rem` b)
lcm a b = if a == 0 || b == 0 then 0 else abs (a * b) `div` gcd a b
fromIntegral, fromInteger, toInteger :: Int -> Int
fromIntegral n = n
fromInteger n = n
toInteger n = n

-- Order

min x y = if x <= y then x else y
max x y = if x <= y then y else x
comparing f x y = compare (f x) (f y)

-- Maybe

maybe d _ Nothing = d
maybe _ f (Just x) = f x
fromMaybe d Nothing = d
fromMaybe _ (Just x) = x
fromJust (Just x) = x
fromJust Nothing = error "Maybe.fromJust: Nothing"
isJust Nothing = False
isJust (Just _) = True
isNothing Nothing = True
isNothing (Just _) = False
listToMaybe [] = Nothing
listToMaybe (x:_) = Just x
maybeToList Nothing = []
maybeToList (Just x) = [x]
catMaybes [] = []
catMaybes (Nothing:ms) = catMaybes ms
catMaybes (Just x:ms) = x : catMaybes ms
mapMaybe f xs = catMaybes (map f xs)

-- Either

either f _ (Left x) = f x
either _ g (Right y) = g y
isLeft (Left _) = True
isLeft (Right _) = False
isRight (Left _) = False
isRight (Right _) = True
lefts es = [x | Left x <- es]
rights es = [y | Right y <- es]
partitionEithers es = (lefts es, rights es)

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
uncons [] = Nothing
uncons (x:xs) = Just (x, xs)
null [] = True
null (_:_) = False
length [] = 0
length (_:xs) = 1 + length xs
genericLength xs = length xs
[] ++ ys = ys
(x:xs) ++ ys = x : xs ++ ys
[] !! _ = error "Prelude.!!: index too large"
(x:_) !! 0 = x
(_:xs) !! n = if n > 0 then xs !! (n - 1) else error "Prelude.!!: negative index"

map _ [] = []
map f (x:xs) = f x : map f xs
filter _ [] = []
filter p (x:xs) = if p x then x : filter p xs else filter p xs
reverse xs = foldl (flip (:)) [] xs
concat [] = []
concat (xs:xss) = xs ++ concat xss
concatMap _ [] = []
concatMap f (x:xs) = f x ++ concatMap f xs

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
foldl1' f (x:xs) = foldl' f x xs
foldl1' _ [] = error "Prelude.foldl1': empty list"
sum [] = 0
sum (x:xs) = x + sum xs
product [] = 1
product (x:xs) = x * product xs
maximum (x:xs) = foldl' max x xs
maximum [] = error "Prelude.maximum: empty list"
minimum (x:xs) = foldl' min x xs
minimum [] = error "Prelude.minimum: empty list"
maximumBy cmp xs = foldl1 (\x y -> if cmp x y == GT then x else y) xs
minimumBy cmp xs = foldl1 (\x y -> if cmp x y == GT then y else x) xs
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
mapAccumL _ s [] = (s, [])
mapAccumL f s (x:xs) = (s2, y : ys)
  where (s1, y) = f s x
        (s2, ys) = mapAccumL f s1 xs
iterate f x = x : iterate f (f x)
repeat x = let xs = x : xs in xs
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x
cycle [] = error "Prelude.cycle: empty list"
cycle xs = let ys = xs ++ ys in ys
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next

-- Parts of lists

take 0 _ = []
take _ [] = []
take n (x:xs) = if n > 0 then x : take (n - 1) xs else []
drop _ [] = []
drop n (x:xs) = if n > 0 then drop (n - 1) xs else x : xs
splitAt n xs = (take n xs, drop n xs)
takeWhile _ [] = []
takeWhile p (x:xs) = if p x then x : takeWhile p xs else []
dropWhile _ [] = []
dropWhile p (x:xs) = if p x then dropWhile p xs else x : xs
dropWhileEnd p xs = reverse (dropWhile p (reverse xs))
span p xs = (takeWhile p xs, dropWhile p xs)
break p xs = span (not . p) xs
partition p xs = (filter p xs, filter (not . p) xs)
group xs = groupBy (==) xs
groupBy _ [] = []
groupBy same (x:xs) = (x : takeWhile (same x) xs) : groupBy same (dropWhile (same x) xs)
inits xs = [] : if null xs then [] else map (head xs :) (inits (tail xs))
tails xs = xs : if null xs then [] else tails (tail xs)
stripPrefix [] ys = Just ys
stripPrefix (x:xs) (y:ys) = if x == y then stripPrefix xs ys else Nothing
stripPrefix _ [] = Nothing
isPrefixOf xs ys = isJust (stripPrefix xs ys)
isSuffixOf xs ys = isPrefixOf (reverse xs) (reverse ys)
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x:xs) (y:ys) = isSubsequenceOf (if x == y then xs else x : xs) ys

-- Searching

elem _ [] = False
elem y (x:xs) = y == x || elem y xs
notElem y xs = not (elem y xs)
lookup _ [] = Nothing
lookup key ((k, v):rest) = if key == k then Just v else lookup key rest
find p xs = listToMaybe (filter p xs)
findIndices p xs = go 0 xs
  where go _ [] = []
        go i (y:ys) = if p y then i : go (i + 1) ys else go (i + 1) ys
findIndex p xs = listToMaybe (findIndices p xs)
elemIndices y xs = findIndices (y ==) xs
elemIndex y xs = findIndex (y ==) xs

-- Zipping

zip (x:xs) (y:ys) = (x, y) : zip xs ys
zip _ _ = []
zip3 xs ys zs = zipWith3 (,,) xs ys zs
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []
zipWith3 f (x:xs) (y:ys) (z:zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []
unzip ps = (map fst ps, map snd ps)
unzip3 ts = ([x | (x, _, _) <- ts], [y | (_, y, _) <- ts], [z | (_, _, z) <- ts])

-- Rearranging

intersperse _ [] = []
intersperse sep (x:xs) = x : concatMap (\y -> [sep, y]) xs
intercalate sep xss = concat (intersperse sep xss)
transpose [] = []
transpose ([]:rows) = transpose rows
transpose rows = [x | x:_ <- rows] : transpose [xs | _:xs <- rows]
subsequences xs = [] : grow [[]] xs
  where grow _ [] = []
        grow old (y:ys) = let new = map (++ [y]) old in new ++ grow (old ++ new) ys
-- In the order that GHC gives them.
permutations xs = xs : from [] xs
  where from _ [] = []
        from seen (y:ys) = [front ++ y : back ++ ys | p <- permutations seen, (front, back) <- splits p] ++ from (y : seen) ys
        splits p = [splitAt i p | i <- [0 .. length p - 1]]

-- Lists as sets

nub xs = nubBy (==) xs
nubBy _ [] = []
nubBy same (x:xs) = x : nubBy same (filter (not . same x) xs)
delete y xs = deleteBy (==) y xs
deleteBy _ _ [] = []
deleteBy same y (x:xs) = if same y x then xs else x : deleteBy same y xs
xs \\ ys = foldl (flip delete) xs ys
union xs ys = xs ++ filter (`notElem` xs) (nub ys)
intersect xs ys = filter (`elem` ys) xs

-- Sorting

sort xs = sortBy compare xs
sortOn f xs = sortBy (comparing f) xs
sortBy cmp xs = mergeAll (map (: []) xs)
  where mergeAll [] = []
        mergeAll [ys] = ys
        mergeAll runs = mergeAll (mergePairs runs)
        mergePairs (a:b:runs) = merge a b : mergePairs runs
        mergePairs runs = runs
        merge [] bs = bs
        merge as [] = as
        merge (a:as) (b:bs) = case cmp a b of
          GT -> b : merge (a : as) bs
          _ -> a : merge as (b : bs)
insert y xs = insertBy compare y xs
insertBy _ y [] = [y]
insertBy cmp y (x:xs) = case cmp y x of
  GT -> x : insertBy cmp y xs
  _ -> y : x : xs

-- Characters, of ASCII

ord :: Char -> Int
ord c = fromEnum c
isDigit c = '0' <= c && c <= '9'
isNumber c = isDigit c
isHexDigit c = isDigit c || 'a' <= toLower c && toLower c <= 'f'
isLower c = 'a' <= c && c <= 'z'
isUpper c = 'A' <= c && c <= 'Z'
isAlpha c = isLower c || isUpper c
isLetter c = isAlpha c
isAlphaNum c = isAlpha c || isDigit c
isSpace c = c == ' ' || '\t' <= c && c <= '\r'
isPunctuation c = c `elem` "!\"#%&'()*,-./:;?@[\\]_{}"
isAscii c = c < '\128'
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c
digitToInt c
  | isDigit c = ord c - 48
  | isHexDigit c = ord (toLower c) - 87
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)
intToDigit n
  | 0 <= n && n <= 9 = chr (n + 48)
  | 10 <= n && n <= 15 = chr (n + 87)
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)

-- Strings

lines "" = []
lines s = takeWhile (/= '\n') s : lines (drop 1 (dropWhile (/= '\n') s))
unlines [] = ""
unlines (l:ls) = l ++ '\n' : unlines ls
words s = case dropWhile isSpace s of
  "" -> []
  rest -> takeWhile (not . isSpace) rest : words (dropWhile (not . isSpace) rest)
unwords [] = ""
unwords ws = intercalate " " ws
shows x s = show x ++ s
-- Reads whole numbers only.
read s = case words s of
  ['-':digits] -> negate (number digits)
  [digits] -> number digits
  _ -> number ""
  where number ds
          | not (null ds) && all isDigit ds = foldl' (\n d -> 10 * n + digitToInt d) 0 ds
          | otherwise = error "Prelude.read: no parse"

-- Output

putChar c = putStr [c]
sequence_ [] = return ()
sequence_ (action:actions) = action >> sequence_ actions
mapM_ f xs = sequence_ (map f xs)
forM_ xs f = mapM_ f xs
when condition action = if condition then action else return ()
unless condition action = if condition then return () else action
