-- A parser takes what it needs, and passes on the rest.
-- <|> tries its second parser only if the first fails.

import Control.Applicative (Alternative (..))
import Data.Char (digitToInt, isDigit)

newtype Parser a = Parser { parse :: String -> Maybe (a, String) }

instance Functor Parser where
  fmap f p = p >>= \x -> pure (f x)

instance Applicative Parser where
  pure x = Parser (\text -> Just (x, text))
  pf <*> px = pf >>= \f -> fmap f px

instance Monad Parser where
  p >>= f = Parser (\text -> case parse p text of
    Nothing -> Nothing
    Just (x, rest) -> parse (f x) rest)

instance Alternative Parser where
  empty = Parser (\_ -> Nothing)
  p <|> q = Parser (\text -> parse p text <|> parse q text)

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted = Parser first
  where first (c:rest) | wanted c = Just (c, rest)
        first _ = Nothing

signed :: Parser Int
signed = do
  sign <- satisfy (== '-') <|> pure '+'
  digit <- satisfy isDigit
  pure (if sign == '-' then negate (digitToInt digit) else digitToInt digit)

main = print (parse signed "7!")
