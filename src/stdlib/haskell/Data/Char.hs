-- Characters, of ASCII and Latin-1. Beyond those only spaces and combining accents are known:
-- any other character counts as printable, and as nothing else.
module Data.Char
  ( Char, ord, chr, isDigit, isOctDigit, isHexDigit, isNumber, isAscii,
    isLatin1, isAsciiLower, isAsciiUpper, isLower, isUpper, isAlpha, isLetter,
    isAlphaNum, isSpace, isSeparator, isControl, isPrint, isPunctuation,
    isSymbol, isMark, toUpper, toLower, toTitle, digitToInt, intToDigit,
    showLitChar
  ) where

isAscii :: Char -> Bool
isAscii c = c < '\128'

isLatin1 :: Char -> Bool
isLatin1 c = c <= '\255'

isOctDigit :: Char -> Bool
isOctDigit c = '0' <= c && c <= '7'

isNumber :: Char -> Bool
isNumber c = isDigit c || c > '\DEL' && c `elem` "\178\179\185\188\189\190"

isAsciiLower :: Char -> Bool
isAsciiLower c = 'a' <= c && c <= 'z'

isAsciiUpper :: Char -> Bool
isAsciiUpper c = 'A' <= c && c <= 'Z'

-- ASCII is settled first, so that it takes few steps. The signs for times and
-- division stand among the accented letters.
isLower :: Char -> Bool
isLower c
  | c <= 'z' = 'a' <= c
  | otherwise = '\223' <= c && c <= '\255' && c /= '\247' || c == '\181'

isUpper :: Char -> Bool
isUpper c
  | c <= 'Z' = 'A' <= c
  | otherwise = '\192' <= c && c <= '\222' && c /= '\215'

-- The two ordinal indicators are letters of neither case.
isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c || c == '\170' || c == '\186'

isLetter :: Char -> Bool
isLetter c = isAlpha c

isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isNumber c

isSeparator :: Char -> Bool
isSeparator c = c == ' ' || isWideSpace c || c == '\8232' || c == '\8233'

isControl :: Char -> Bool
isControl c = c < ' ' || '\DEL' <= c && c <= '\159'

isPrint :: Char -> Bool
isPrint c = not (isControl c) && c `notElem` "\173\8232\8233"

isPunctuation :: Char -> Bool
isPunctuation c =
  c `elem` "!\"#%&'()*,-./:;?@[\\]_{}\161\167\171\182\183\187\191"

isSymbol :: Char -> Bool
isSymbol c = c `elem` "$+<=>^`|~"
  || c `elem` "\162\163\164\165\166\168\169\172\174\175\176\177\180\184\215\247"

isMark :: Char -> Bool
isMark c = '\768' <= c && c <= '\879'

-- Sharp s has no capital, and those of micro and y with diaeresis lie outside.
toUpper :: Char -> Char
toUpper c
  | not (isLower c) = c
  | c <= 'z' = chr (ord c - 32)
  | otherwise = case c of
      '\181' -> '\924'
      '\223' -> c
      '\255' -> '\376'
      _ -> chr (ord c - 32)

toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c + 32) else c

toTitle :: Char -> Char
toTitle c = toUpper c

intToDigit :: Int -> Char
intToDigit n
  | 0 <= n && n <= 9 = chr (n + 48)
  | 10 <= n && n <= 15 = chr (n + 87)
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)

-- An empty escape keeps what follows from being read as part of this one.
showLitChar :: Char -> ShowS
showLitChar '\'' s = '\'' : s
showLitChar c s = init (tail (show c)) ++ if joins then "\\&" ++ s else s
  where joins = c > '\DEL' && any isDigit (take 1 s)
          || c == '\SO' && take 1 s == "H"
