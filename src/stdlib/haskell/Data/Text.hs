-- Text, which here is a String that is evaluated when it is packed.
module Data.Text
  ( Text, pack, unpack, singleton, empty, cons, snoc, append, uncons, unsnoc, head, last, tail,
    init, null, length, compareLength, map, intercalate, intersperse, transpose, reverse, replace,
    toCaseFold, toLower, toUpper, toTitle, justifyLeft, justifyRight, center, foldl, foldl',
    foldl1, foldr, foldr1, concat, concatMap, any, all, maximum, minimum, scanl, replicate,
    unfoldr, take, takeEnd, drop, dropEnd, takeWhile, takeWhileEnd, dropWhile, dropWhileEnd,
    dropAround, strip, stripStart, stripEnd, splitAt, breakOn, breakOnEnd, break, span, group,
    groupBy, inits, tails, splitOn, split, chunksOf, lines, words, unlines, unwords, isPrefixOf,
    isSuffixOf, isInfixOf, stripPrefix, stripSuffix, filter, find, elem, partition, index,
    findIndex, count, zip, zipWith, copy
  ) where

import Prelude hiding
  ( head, last, tail, init, null, length, map, reverse, foldl, foldl1, foldr, foldr1, concat,
    concatMap, any, all, maximum, minimum, scanl, replicate, take, drop, takeWhile, dropWhile,
    splitAt, break, span, lines, words, unlines, unwords, filter, elem, zip, zipWith )
import qualified Data.Char as Char
import qualified Data.List as List

infixr 5 `cons`

newtype Text = Text String deriving (Eq, Ord)

instance Show Text where
  showsPrec d (Text s) = showsPrec d s

instance Read Text where
  readsPrec d s = [(pack x, rest) | (x, rest) <- readsPrec d s]

instance IsString Text where
  fromString s = pack s

instance Semigroup Text where
  s <> t = append s t

instance Monoid Text where
  mempty = empty

pack :: String -> Text
pack s = List.foldr seq (Text s) s

unpack :: Text -> String
unpack (Text s) = s

both :: (String, String) -> (Text, Text)
both (s, t) = (Text s, Text t)

empty :: Text
empty = Text ""

singleton :: Char -> Text
singleton c = pack [c]

cons :: Char -> Text -> Text
cons !c (Text !s) = Text (c : s)

snoc :: Text -> Char -> Text
snoc (Text s) c = pack (s ++ [c])

append :: Text -> Text -> Text
append (Text s) (Text !t) = Text (s ++ t)

uncons :: Text -> Maybe (Char, Text)
uncons (Text "") = Nothing
uncons (Text (c:s)) = Just (c, Text s)

unsnoc :: Text -> Maybe (Text, Char)
unsnoc t = if null t then Nothing else Just (init t, last t)

filled :: String -> Text -> String
filled name (Text "") = error ("Data.Text." ++ name ++ ": empty input")
filled _ (Text s) = s

head, last, maximum, minimum :: Text -> Char
head t = List.head (filled "head" t)
last t = List.last (filled "last" t)
maximum t = List.maximum (filled "maximum" t)
minimum t = List.minimum (filled "minimum" t)

tail, init, reverse, copy :: Text -> Text
tail t = Text (List.tail (filled "tail" t))
init t = Text (List.init (filled "init" t))
reverse (Text s) = Text (List.reverse s)
copy t = t

null :: Text -> Bool
null (Text s) = List.null s

length :: Text -> Int
length (Text s) = List.length s

compareLength :: Text -> Int -> Ordering
compareLength t n = compare (length t) n

-- Transforming

map :: (Char -> Char) -> Text -> Text
map f (Text s) = pack (List.map f s)

intercalate :: Text -> [Text] -> Text
intercalate sep ts = concat (List.intersperse sep ts)

intersperse :: Char -> Text -> Text
intersperse c (Text s) = pack (List.intersperse c s)

transpose :: [Text] -> [Text]
transpose ts = List.map Text (List.transpose (List.map unpack ts))

replace :: Text -> Text -> Text -> Text
replace old new t = intercalate new (splitOn (Text (filled "replace" old)) t)

toLower, toUpper, toCaseFold, toTitle :: Text -> Text
toLower t = map Char.toLower t
toUpper t = concatMap (\c -> Text (if c == '\223' then "SS" else [Char.toUpper c])) t
toCaseFold t = concatMap (\c -> Text (if c == '\223' then "ss" else [Char.toLower c])) t
toTitle (Text s) = Text (go True s)
  where go _ "" = ""
        go first (c:cs)
          | Char.isAlpha c = (if first then Char.toUpper c else Char.toLower c) : go False cs
          | otherwise = c : go (first || Char.isSpace c) cs

justifyLeft, justifyRight, center :: Int -> Char -> Text -> Text
justifyLeft n c t = t <> replicate (n - length t) (singleton c)
justifyRight n c t = replicate (n - length t) (singleton c) <> t
center n c t = justifyRight n c (t <> replicate ((n - length t) `div` 2) (singleton c))

-- Folding and building

foldl, foldl' :: (a -> Char -> a) -> a -> Text -> a
foldl f z (Text s) = List.foldl f z s
foldl' f z (Text s) = List.foldl' f z s

foldr :: (Char -> a -> a) -> a -> Text -> a
foldr f z (Text s) = List.foldr f z s

foldl1, foldr1 :: (Char -> Char -> Char) -> Text -> Char
foldl1 f t = List.foldl1 f (filled "foldl1" t)
foldr1 f t = List.foldr1 f (filled "foldr1" t)

concat :: [Text] -> Text
concat ts = List.foldr append empty ts

concatMap :: (Char -> Text) -> Text -> Text
concatMap f (Text s) = concat (List.map f s)

any, all :: (Char -> Bool) -> Text -> Bool
any p (Text s) = List.any p s
all p (Text s) = List.all p s

scanl :: (Char -> Char -> Char) -> Char -> Text -> Text
scanl f z (Text s) = pack (List.scanl f z s)

replicate :: Int -> Text -> Text
replicate n t = concat (List.replicate n t)

unfoldr :: (a -> Maybe (Char, a)) -> a -> Text
unfoldr f seed = pack (List.unfoldr f seed)

-- Parts

take, drop, takeEnd, dropEnd :: Int -> Text -> Text
take n (Text s) = Text (List.take n s)
drop n (Text s) = Text (List.drop n s)
takeEnd n t = drop (length t - n) t
dropEnd n t = take (length t - n) t

takeWhile, dropWhile, takeWhileEnd, dropWhileEnd, dropAround :: (Char -> Bool) -> Text -> Text
takeWhile p (Text s) = Text (List.takeWhile p s)
dropWhile p (Text s) = Text (List.dropWhile p s)
takeWhileEnd p t = reverse (takeWhile p (reverse t))
dropWhileEnd p (Text s) = Text (List.dropWhileEnd p s)
dropAround p t = dropWhileEnd p (dropWhile p t)

strip, stripStart, stripEnd :: Text -> Text
strip t = dropAround Char.isSpace t
stripStart t = dropWhile Char.isSpace t
stripEnd t = dropWhileEnd Char.isSpace t

splitAt :: Int -> Text -> (Text, Text)
splitAt n t = (take n t, drop n t)

span, break, partition :: (Char -> Bool) -> Text -> (Text, Text)
span p (Text s) = both (List.span p s)
break p (Text s) = both (List.break p s)
partition p (Text s) = both (List.partition p s)

breakOn, breakOnEnd :: Text -> Text -> (Text, Text)
breakOn sep (Text s) = both (go s)
  where go rest | List.isPrefixOf (filled "breakOn" sep) rest = ("", rest)
        go "" = ("", "")
        go (c:cs) = let (before, after) = go cs in (c : before, after)
breakOnEnd sep t = (reverse before, reverse after)
  where (after, before) = breakOn (reverse sep) (reverse t)

group, inits, tails, lines, words :: Text -> [Text]
group t = groupBy (==) t
inits (Text s) = List.map Text (List.inits s)
tails (Text s) = List.map Text (List.tails s)
lines (Text s) = List.map Text (List.lines s)
words (Text s) = List.map Text (List.words s)

unlines, unwords :: [Text] -> Text
unlines ts = concat [t <> Text "\n" | t <- ts]
unwords ts = intercalate (Text " ") ts

groupBy :: (Char -> Char -> Bool) -> Text -> [Text]
groupBy same (Text s) = List.map Text (List.groupBy same s)

splitOn :: Text -> Text -> [Text]
splitOn sep t = case breakOn (Text (filled "splitOn" sep)) t of
  (part, rest) -> part : if null rest then [] else splitOn sep (drop (length sep) rest)

split :: (Char -> Bool) -> Text -> [Text]
split p t = case break p t of
  (part, rest) -> part : if null rest then [] else split p (tail rest)

chunksOf :: Int -> Text -> [Text]
chunksOf n t = if n <= 0 || null t then [] else take n t : chunksOf n (drop n t)

-- Searching

isPrefixOf, isSuffixOf, isInfixOf :: Text -> Text -> Bool
isPrefixOf (Text s) (Text t) = List.isPrefixOf s t
isSuffixOf (Text s) (Text t) = List.isSuffixOf s t
isInfixOf (Text s) (Text t) = List.isInfixOf s t

stripPrefix, stripSuffix :: Text -> Text -> Maybe Text
stripPrefix (Text s) (Text t) = fmap Text (List.stripPrefix s t)
stripSuffix s t = if isSuffixOf s t then Just (dropEnd (length s) t) else Nothing

filter :: (Char -> Bool) -> Text -> Text
filter p (Text s) = Text (List.filter p s)

find :: (Char -> Bool) -> Text -> Maybe Char
find p (Text s) = List.find p s

elem :: Char -> Text -> Bool
elem c (Text s) = List.elem c s

index :: Text -> Int -> Char
index (Text s) n = s !! n

findIndex :: (Char -> Bool) -> Text -> Maybe Int
findIndex p (Text s) = List.findIndex p s

count :: Text -> Text -> Int
count part t = List.length (splitOn (Text (filled "count" part)) t) - 1

zip :: Text -> Text -> [(Char, Char)]
zip (Text s) (Text t) = List.zip s t

zipWith :: (Char -> Char -> Char) -> Text -> Text -> Text
zipWith f (Text s) (Text t) = pack (List.zipWith f s t)
