import Data.Char (isDigit, digitToInt)

newtype Parser a = P (String -> [(a, String)])

parse (P p) = p

unit x = P (\s -> [(x, s)])

bind :: Parser a -> (a -> Parser b) -> Parser b
P p `bind` f = P $ \s -> concat [parse (f x) rest | (x, rest) <- p s]

infixr 3 +++
P p +++ P q = P (\s -> case p s of [] -> q s
                                   rs -> rs)

sat ok = P next where
  next (c:cs) | ok c = [(c, cs)]
  next _ = []

expr :: Parser Int
expr = term `bind` \x ->
       (sat (== '+') `bind` \_ -> expr `bind` \y -> unit (x + y)) +++ unit x
term = factor `bind` \x ->
       (sat (== '*') `bind` \_ -> term `bind` \y -> unit (x * y)) +++ unit x
factor = (sat isDigit `bind` (unit . digitToInt))
     +++ (sat (== '(') `bind` \_ -> expr `bind` \x -> sat (== ')') `bind` \_ -> unit x)

main = print (parse expr "2*(3+4)+1!")
