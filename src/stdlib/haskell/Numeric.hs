-- Showing and reading numbers, in other bases and to a chosen precision.
module Numeric
  ( showSigned, showInt, showIntAtBase, showHex, showOct, showEFloat, showFFloat, showGFloat,
    showFFloatAlt, showFloat, floatToDigits, readSigned, readInt, readDec, readOct, readHex,
    readFloat, fromRat, Floating (..)
  ) where

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned showPositive d x s
  | x < 0 = showParen (d > 6) (showChar '-' . showPositive (negate x)) s
  | otherwise = showPositive x s

showInt :: Integral a => a -> ShowS
showInt n s
  | n < 0 = error "Numeric.showInt: can't show negative numbers"
  | otherwise = shows (toInteger n) s

showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit n s
  | base <= 1 = error ("Numeric.showIntAtBase: applied to unsupported base " ++ show base)
  | n < 0 = error ("Numeric.showIntAtBase: applied to negative number " ++ show n)
  | n < base = digit (fromIntegral n) : s
  | otherwise = showIntAtBase base digit (n `quot` base) (digit (fromIntegral (n `rem` base)) : s)

showHex, showOct :: (Integral a, Show a) => a -> ShowS
showHex n s = showIntAtBase 16 digitOf n s
showOct n s = showIntAtBase 8 digitOf n s

digitOf :: Int -> Char
digitOf n = chr (if n < 10 then n + 48 else n + 87)

showEFloat, showFFloat, showFFloatAlt, showGFloat :: RealFloat a => Maybe Int -> a -> ShowS
showEFloat places x s = formatted (scientific places) x ++ s
showFFloat places x s = formatted (fixed places) x ++ s
showFFloatAlt places x s = formatted (\ds e -> pointed (fixed places ds e)) x ++ s
  where pointed text = if '.' `elem` text then text else text ++ "."
showGFloat places x s = formatted general x ++ s
  where general ds e = if e < 0 || e > 7 then scientific places ds e else fixed places ds e

showFloat :: RealFloat a => a -> ShowS
showFloat x s = showGFloat Nothing x s

-- A format is given the digits ds and the exponent e of 0.ds * 10^e.
formatted :: RealFloat a => ([Int] -> Int -> String) -> a -> String
formatted format x
  | isNaN x = "NaN"
  | x < 0 || isNegativeZero x = '-' : formatted format (negate x)
  | isInfinite x = "Infinity"
  | otherwise = uncurry format (floatToDigits 10 x)

fixed, scientific :: Maybe Int -> [Int] -> Int -> String
fixed Nothing ds e = fixed (Just (max 1 (length ds - e))) ds e
fixed (Just places) ds e = withPoint n (show (leading (e + n) ds))
  where n = max 0 places
scientific Nothing ds e = scientific (Just (max 1 (length ds - 1))) ds e
scientific (Just places) ds e
  | ds == [0] = withPoint n "0" ++ "e0"
  | otherwise = withPoint n (take (n + 1) text) ++ 'e' : show (e - 1 + length text - (n + 1))
  where n = max 0 places
        text = show (leading (n + 1) ds)

-- The number that the first n digits make, rounded by the others. A tie goes to the even one.
leading :: Int -> [Int] -> Integer
leading n ds
  | n < 0 = 0
  | rest > [5] || rest == [5] && odd whole = whole + 1
  | otherwise = whole
  where whole = foldl (\m d -> 10 * m + toInteger d) 0 (take n (ds ++ repeat 0))
        rest = drop n ds

withPoint :: Int -> String -> String
withPoint 0 text = text
withPoint n text
  | length text <= n = "0." ++ replicate (n - length text) '0' ++ text
  | otherwise = take (length text - n) text ++ '.' : drop (length text - n) text

readSigned :: Real a => ReadS a -> ReadS a
readSigned readPositive text = readParen False signed text
  where signed s = positive s ++ [(negate x, u) | ("-", t) <- lex s, (x, u) <- positive t]
        positive s = [(x, t) | (token, t) <- lex s, (x, "") <- readPositive token]

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base valid value s = case span valid s of
  ("", _) -> []
  (ds, rest) -> [(foldl (\n d -> base * n + fromIntegral (value d)) 0 ds, rest)]

readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec s = readInt 10 isDigit digitToInt s
readOct s = readInt 8 (\c -> '0' <= c && c <= '7') digitToInt s
readHex s = readInt 16 isHexDigit digitToInt s

readFloat :: RealFrac a => ReadS a
readFloat s = case span isDigit s of
  ("", _) -> []
  (whole, '.':d:t) | isDigit d -> scaled whole (d : takeWhile isDigit t) (dropWhile isDigit t)
  (whole, t) -> scaled whole "" t
  where scaled whole part t =
          [ (fromRational (n * 10 ^^ (e - length part)), rest)
          | (n, _) <- readDec (whole ++ part), (e, rest) <- take 1 (power t ++ [(0, t)]) ]
        power (c:'-':t) | c `elem` "eE" = [(negate e, rest) | (e, rest) <- readDec t]
        power (c:'+':t) | c `elem` "eE" = readDec t
        power (c:t) | c `elem` "eE" = readDec t
        power _ = []

fromRat :: RealFloat a => Rational -> a
fromRat q = fromRational q
