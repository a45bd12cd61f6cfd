-- Turning text into values. A reader gives every way to read a value, each with the text left.
module Prelude.Read where

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList s = readParen False (readItems reads) s

reads :: Read a => ReadS a
reads s = readsPrec 0 s

read :: Read a => String -> a
read s = theValue (reads s)

theValue :: [(a, String)] -> a
theValue [(x, [])] = x
theValue results = case onlyParse results of
  Right x -> x
  Left problem -> error problem

readEither :: Read a => String -> Either String a
readEither s = onlyParse (reads s)

readMaybe :: Read a => String -> Maybe a
readMaybe s = either (const Nothing) Just (readEither s)

onlyParse :: [(a, String)] -> Either String a
onlyParse [(x, [])] = Right x
onlyParse results = case [x | (x, rest) <- results, all isSpace rest] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inner s = (if needed then [] else inner s) ++ inBrackets (readParen False inner) s

inBrackets :: ReadS a -> ReadS a
inBrackets inner s = [(x, v) | t <- pastChar '(' s, (x, u) <- inner t, v <- pastChar ')' u]

-- The text after a punctuation mark, if that comes next.
pastChar :: Char -> String -> [String]
pastChar mark (c:cs)
  | c == mark = [cs]
  | isSpace c = pastChar mark cs
pastChar _ _ = []

readItems :: ReadS a -> ReadS [a]
readItems item s = concat [close t ++ items t | t <- pastChar '[' s]
  where close t = [([], u) | u <- pastChar ']' t]
        items t = [(x : xs, v) | (x, u) <- item t, (xs, v) <- more u]
        more t = case pastChar ',' t of
          [u] -> items u
          _ -> close t

-- What derived instances call

derivedPure :: a -> ReadS a
derivedPure x s = [(x, s)]

derivedToken :: ReadS a -> String -> ReadS a
derivedToken before token s = [(x, u) | (x, t) <- before s, u <- pastToken token t]

derivedField :: ReadS (a -> b) -> ReadS a -> ReadS b
derivedField before field s = [(f x, u) | (f, t) <- before s, (x, u) <- field t]

derivedChoice :: Int -> [(Int, ReadS a)] -> ReadS a
derivedChoice d choices s =
  concat [choice s | (level, choice) <- choices, d <= level]
    ++ inBrackets (derivedChoice 0 choices) s

-- The first character settles most attempts, at far less cost than lex.
pastToken :: String -> String -> [String]
pastToken token (c:cs)
  | c == head token = [rest | (found, rest) <- lex (c : cs), found == token]
  | isSpace c = pastToken token cs
pastToken _ _ = []

-- Lexemes

lex :: ReadS String
lex [] = [("", "")]
lex s@(c:cs)
  | startsName c = [span (\x -> startsName x || isDigit x || x == '\'') s]
  | c `elem` "(),[]{};`" = [([c], cs)]
  | isSpace c = lex cs
  | isDigit c = consumed (readReal s :: [(Double, String)])
  | c == '\'' = consumed (readCharLiteral s)
  | c == '"' = consumed (readStringLiteral s)
  | inOperator c = [span inOperator s]
  | otherwise = []
  where
    startsName x = 'a' <= x && x <= 'z' || 'A' <= x && x <= 'Z' || x == '_' || wideLetter x
    wideLetter x = x >= '\192' && x /= '\215' && x /= '\247' && (x < '\8192' || x > '\12351')
    inOperator x = x `elem` "!#$%&*+./<=>?@\\^|-~:" || x > '\160' && not (wideLetter x || isSpace x)
    consumed :: [(a, String)] -> [(String, String)]
    consumed results = [(take (length s - length rest) s, rest) | (_, rest) <- results]

-- Numbers

-- Adds spaces, brackets and the minus sign to a reader of bare numbers. As in GHC 9.0.2, a
-- negative number needs no brackets at any precedence.
readNumber :: Num a => ReadS a -> ReadS a
readNumber _ [] = []
readNumber bare s@(c:cs)
  | isDigit c = bare s
  | c == '-' = [(negate x, rest) | (x, rest) <- bare (dropWhile isSpace cs)]
  | c == '(' = inBrackets (readNumber bare) s
  | isSpace c = readNumber bare cs
  | otherwise = bare s

readWhole :: Num a => ReadS a
readWhole ('0':mark:c:cs)
  | mark `elem` "xX" && isHexDigit c = [digitsIn 16 0 (c : cs)]
  | mark `elem` "oO" && '0' <= c && c <= '7' = [digitsIn 8 0 (c : cs)]
readWhole (c:cs) | isDigit c = case decimalDigits (fromIntegral (fromEnum c - 48)) cs of
  (n, []) -> [(n, [])]
  (_, '.':d:_) | isDigit d -> []
  (n, rest) -> if null (readExponent rest) then [(n, rest)] else []
readWhole _ = []

-- These two go on from the value of the digits so far.
decimalDigits :: Num a => a -> String -> (a, String)
decimalDigits !n (c:cs)
  | '0' <= c && c <= '9' = decimalDigits (10 * n + fromIntegral (fromEnum c - 48)) cs
decimalDigits n rest = (n, rest)

digitsIn :: Num a => Int -> a -> String -> (a, String)
digitsIn base !n (c:cs)
  | isHexDigit c && digitToInt c < base =
      digitsIn base (fromIntegral base * n + fromIntegral (digitToInt c)) cs
digitsIn _ n rest = (n, rest)

readExponent :: ReadS Integer
readExponent (e:s) | e == 'e' || e == 'E' = case s of
  '-':c:cs | isDigit c -> let (n, rest) = decimalDigits 0 (c : cs) in [(negate n, rest)]
  '+':c:cs | isDigit c -> [decimalDigits 0 (c : cs)]
  c:_ | isDigit c -> [decimalDigits 0 s]
  _ -> []
readExponent _ = []

readReal :: Fractional a => ReadS a
readReal s@('0':mark:_) | mark `elem` "xXoO" = [(fromInteger n, rest) | (n, rest) <- readWhole s]
readReal s@(c:_) | isDigit c = case decimalDigits 0 s of
    (n, '.':d:ds) | isDigit d -> scaled (length (takeWhile isDigit ds) + 1) (decimalDigits n (d:ds))
    whole -> scaled 0 whole
  where
    scaled places (n, t) = case readExponent t of
      [(e, rest)] -> [(timesTenTo n (bounded e - places), rest)]
      _ -> [(timesTenTo n (negate places), t)]
    timesTenTo n e = fromRational (if e >= 0 then (n * 10 ^ e) :% 1 else n :% (10 ^ negate e))
    -- An enormous exponent gives zero or infinity, and is not worth working out.
    bounded e = fromInteger (max (-9999) (min 9999 e)) :: Int
readReal s = [(0 / 0, t) | t <- pastToken "NaN" s] ++ [(1 / 0, t) | t <- pastToken "Infinity" s]

-- Characters and strings

readCharLiteral :: ReadS Char
readCharLiteral s =
  [(c, rest) | t <- pastChar '\'' s, take 1 t /= "'", (c, '\'':rest) <- readLitChar t]

readStringLiteral :: ReadS String
readStringLiteral s = concatMap inside (pastChar '"' s)
  where inside ('"':rest) = [("", rest)]
        inside ('\\':'&':t) = inside t
        inside ('\\':c:t) | isSpace c = concatMap inside (pastChar '\\' t)
        inside t = [(c : cs, rest) | (c, u) <- readLitChar t, (cs, rest) <- inside u]

readLitChar :: ReadS Char
readLitChar [] = []
readLitChar ('\\':s) = case s of
    '^':c:rest | '@' <= c && c <= '_' -> [(chr (ord c - 64), rest)]
    x:c:cs | x `elem` "xX" && isHexDigit c -> code (digitsIn 16 0 (c : cs))
           | x `elem` "oO" && '0' <= c && c <= '7' -> code (digitsIn 8 0 (c : cs))
    c:_ | isDigit c -> code (decimalDigits 0 s)
    _ -> take 1 [(c, drop (length name) s) | (name, c) <- escapes, take (length name) s == name]
  where
    code (n, rest) = [(chr (fromInteger n), rest) | n <= 1114111]
    escapes = zip (map (: []) "n\"\\'tabfrv") "\n\"\\'\t\a\b\f\r\v"
      ++ zip (words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE") ['\0' ..]
      ++ zip (words "DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP") ['\17' ..]
      ++ [("DEL", '\DEL')]
readLitChar (c:rest) = [(c, rest)]

instance Read Int where
  readsPrec _ s = readNumber readWhole s

instance Read Integer where
  readsPrec _ s = readNumber readWhole s

instance Read Double where
  readsPrec _ s = readNumber readReal s

instance Read Float where
  readsPrec _ s = readNumber readReal s

instance Read Char where
  readsPrec _ s = readParen False readCharLiteral s
  readList s = readParen False (\t -> readStringLiteral t ++ readItems reads t) s

instance Read a => Read [a] where
  readsPrec _ s = readList s

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec d s = readParen (d > 7) fraction s
    where fraction t =
            [(n % m, w) | (n, u) <- readsPrec 8 t, v <- pastToken "%" u, (m, w) <- readsPrec 8 v]

deriving instance Read Bool
deriving instance Read Ordering
deriving instance Read ()
deriving instance Read a => Read (Maybe a)
deriving instance (Read a, Read b) => Read (Either a b)
deriving instance (Read a, Read b) => Read (a, b)
deriving instance (Read a, Read b, Read c) => Read (a, b, c)
deriving instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d)
deriving instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e)
