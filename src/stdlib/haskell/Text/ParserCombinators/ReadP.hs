-- Parsers that try every alternative. One is a function to the list of its parses.
module Text.ParserCombinators.ReadP
  ( ReadP, ReadS, readP_to_S, readS_to_P, get, look, (+++), (<++), gather, pfail, eof, satisfy,
    char, string, munch, munch1, skipSpaces, choice, count, between, option, optional, many, many1,
    skipMany, skipMany1, sepBy, sepBy1, endBy, endBy1, chainl, chainl1, chainr, chainr1, manyTill
  ) where

import Control.Monad (replicateM)
import Data.List (sortOn)

infixr 5 +++, <++

newtype ReadP a = ReadP { parses :: ReadS a }

instance Functor ReadP where
  fmap f p = p >>= \x -> pure (f x)

instance Applicative ReadP where
  pure x = ReadP (\s -> [(x, s)])
  pf <*> px = pf >>= \f -> fmap f px

instance Monad ReadP where
  p >>= f = ReadP (\s -> [parsed | (x, rest) <- parses p s, parsed <- parses (f x) rest])

instance MonadFail ReadP where
  fail _ = pfail

instance Alternative ReadP where
  empty = pfail
  p <|> q = p +++ q

instance MonadPlus ReadP

-- The shortest parse comes first.
readP_to_S :: ReadP a -> ReadS a
readP_to_S p s = sortOn (negate . length . snd) (parses p s)

readS_to_P :: ReadS a -> ReadP a
readS_to_P reader = ReadP reader

get :: ReadP Char
get = ReadP (\s -> [(c, rest) | c:rest <- [s]])

look :: ReadP String
look = ReadP (\s -> [(s, s)])

pfail :: ReadP a
pfail = ReadP (\_ -> [])

eof, skipSpaces :: ReadP ()
eof = look >>= \s -> if null s then pure () else pfail
skipSpaces = void (munch isSpace)

(+++), (<++) :: ReadP a -> ReadP a -> ReadP a
p +++ q = ReadP (\s -> parses p s ++ parses q s)
p <++ q = ReadP (\s -> case parses p s of { [] -> parses q s; found -> found })

gather :: ReadP a -> ReadP (String, a)
gather p = ReadP (\s -> [((take (length s - length rest) s, x), rest) | (x, rest) <- parses p s])

satisfy :: (Char -> Bool) -> ReadP Char
satisfy wanted = get >>= \c -> if wanted c then pure c else pfail

char :: Char -> ReadP Char
char c = satisfy (== c)

string :: String -> ReadP String
string text = traverse char text

munch, munch1 :: (Char -> Bool) -> ReadP String
munch wanted = ReadP (\s -> [span wanted s])
munch1 wanted = liftA2 (:) (satisfy wanted) (munch wanted)

choice :: [ReadP a] -> ReadP a
choice ps = foldr (+++) pfail ps

count :: Int -> ReadP a -> ReadP [a]
count n p = replicateM n p

between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close p = open *> p <* close

option :: a -> ReadP a -> ReadP a
option x p = p +++ pure x

optional, skipMany, skipMany1 :: ReadP a -> ReadP ()
optional p = option () (void p)
skipMany p = void (many p)
skipMany1 p = void (many1 p)

many, many1 :: ReadP a -> ReadP [a]
many p = pure [] +++ many1 p
many1 p = liftA2 (:) p (many p)

sepBy, sepBy1, endBy, endBy1, manyTill :: ReadP a -> ReadP mark -> ReadP [a]
sepBy p mark = option [] (sepBy1 p mark)
sepBy1 p mark = liftA2 (:) p (many (mark >> p))
endBy p mark = many (p <* mark)
endBy1 p mark = many1 (p <* mark)
manyTill p mark = ([] <$ mark) <++ liftA2 (:) p (manyTill p mark)

chainl, chainr :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainl p operator x = option x (chainl1 p operator)
chainr p operator x = option x (chainr1 p operator)

chainl1, chainr1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainl1 p operator = p >>= more
  where more x = option x (operator >>= \f -> p >>= \y -> more (f x y))
chainr1 p operator = p >>= \x -> option x (operator >>= \f -> fmap (f x) (chainr1 p operator))
