-- Formatting in the manner of C. The type of the result decides how many arguments are taken.
module Text.Printf (printf, hPrintf, PrintfType, HPrintfType, PrintfArg, IsChar (..)) where

import Data.Int (Int16, Int32, Int64, Int8)
import Data.Word (Word, Word16, Word32, Word64, Word8)
import Numeric (showEFloat, showFFloat, showFFloatAlt, showGFloat, showIntAtBase)
import System.IO (Handle, hPutStr)

printf :: PrintfType r => String -> r
printf format = gather format []

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle format = gatherFor handle format []

-- A whole number comes with the width of its type in bits, or 0 if it has none.
data Argument = Whole Int Integer | Precise Double | Rough Float | Letter Char | Letters String

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where
  toChar c = c
  fromChar c = c

-- The arguments are gathered last first.
class PrintfType r where
  gather :: String -> [Argument] -> r

instance IsChar c => PrintfType [c] where
  gather format args = map fromChar (render format (reverse args))

-- Any type of result is accepted, since a statement of a `do` leaves it open.
instance PrintfType (IO a) where
  gather format args = primCoerce (putStr (render format (reverse args)))

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  gather format args x = gather format (argument x : args)

class HPrintfType r where
  gatherFor :: Handle -> String -> [Argument] -> r

instance HPrintfType (IO a) where
  gatherFor handle format args = primCoerce (hPutStr handle (render format (reverse args)))

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  gatherFor handle format args x = gatherFor handle format (argument x : args)

class PrintfArg a where
  argument :: a -> Argument

instance PrintfArg Char where argument c = Letter c
instance IsChar c => PrintfArg [c] where argument s = Letters (map toChar s)
instance PrintfArg Double where argument x = Precise x
instance PrintfArg Float where argument x = Rough x
instance PrintfArg Integer where argument n = Whole 0 n
instance PrintfArg Int where argument n = Whole 64 (toInteger n)
instance PrintfArg Int8 where argument n = Whole 8 (toInteger n)
instance PrintfArg Int16 where argument n = Whole 16 (toInteger n)
instance PrintfArg Int32 where argument n = Whole 32 (toInteger n)
instance PrintfArg Int64 where argument n = Whole 64 (toInteger n)
instance PrintfArg Word where argument n = Whole 64 (toInteger n)
instance PrintfArg Word8 where argument n = Whole 8 (toInteger n)
instance PrintfArg Word16 where argument n = Whole 16 (toInteger n)
instance PrintfArg Word32 where argument n = Whole 32 (toInteger n)
instance PrintfArg Word64 where argument n = Whole 64 (toInteger n)

complain :: String -> a
complain problem = errorWithoutStackTrace ("printf: " ++ problem)

render :: String -> [Argument] -> String
render "" [] = ""
render "" _ = complain "formatting string ended prematurely"
render ('%':'%':format) args = '%' : render format args
render ('%':format) args = case number (dropWhile isFlag format) args of
  (width, '.':rest, others) -> case number rest others of
    (places, end, later) -> field width (if places < 0 then Nothing else Just places) end later
  (width, end, later) -> field width Nothing end later
  where
    isFlag c = c `elem` "-+ 0#"
    field width places end later = case (dropWhile (`elem` "hlL") end, later) of
      (_, []) -> complain "argument list ended prematurely"
      ("", _) -> complain "formatting string ended prematurely"
      (c:rest, x:xs) ->
        pad (padding c) (abs width) (convert flags places c x) ++ render rest xs
      where flags = ['-' | width < 0] ++ takeWhile isFlag format
            -- The precision of a whole number already says how many zeros it gets.
            padding c | places /= Nothing && c `elem` "diuxXob" = filter (/= '0') flags
                      | otherwise = flags
render (c:format) args = c : render format args

-- A width or a precision. A star takes it from the arguments.
number :: String -> [Argument] -> (Int, String, [Argument])
number ('*':format) (Whole _ n:args) = (fromInteger n, format, args)
number format args = (foldl (\n d -> 10 * n + digitToInt d) 0 digits, rest, args)
  where (digits, rest) = span isDigit format

-- Zeros go between the prefix and the text.
pad :: String -> Int -> (String, String) -> String
pad flags width (prefix, text)
  | width == 0 = prefix ++ text
  | '-' `elem` flags = prefix ++ text ++ replicate room ' '
  | '0' `elem` flags = prefix ++ replicate room '0' ++ text
  | otherwise = replicate room ' ' ++ prefix ++ text
  where room = width - length prefix - length text

convert :: String -> Maybe Int -> Char -> Argument -> (String, String)
convert _ places c (Letters s) | c `elem` "sv" = ("", maybe s (`take` s) places)
convert _ _ c (Letter x) | c `elem` "cv" = ("", [x])
convert flags places c (Letter x) = convert flags places c (Whole 0 (toInteger (ord x)))
convert flags places c (Precise x) | c `elem` "fFeEgGv" = real flags places c x
convert flags places c (Rough x) | c `elem` "fFeEgGv" = real flags places c x
convert flags places c (Whole bits n)
  | c `elem` "div" = (sign flags (n < 0), atLeast (show (abs n)))
  | c == 'c' = ("", [chr (fromInteger n)])
  | c == 'u' = inBase 10 ""
  | c == 'x' = inBase 16 "0x"
  | c == 'X' = fmap (map capital) (inBase 16 "0X")
  | c == 'o' = inBase 8 "0"
  | c == 'b' = inBase 2 "0b"
  where atLeast "0" | places == Just 0 = ""
        atLeast digits = maybe "" (\p -> replicate (p - length digits) '0') places ++ digits
        inBase base prefix =
          ( if '#' `elem` flags && n /= 0 then prefix else "",
            atLeast (showIntAtBase base ("0123456789abcdef" !!) unsigned "") )
        unsigned | n >= 0 = n
                 | bits > 0 = n + 2 ^ bits
                 | otherwise = complain "bad argument"
convert _ _ c _ = complain ("bad formatting char " ++ show c)

real :: RealFloat a => String -> Maybe Int -> Char -> a -> (String, String)
real flags places c x = case if c < 'a' then map capital text else text of
  '-':digits -> ("-", digits)
  digits -> (sign flags False, digits)
  where text | c `elem` "eE" = showEFloat places x ""
             | c `elem` "gGv" = showGFloat places x ""
             | '#' `elem` flags = showFFloatAlt places x ""
             | otherwise = showFFloat places x ""

sign :: String -> Bool -> String
sign flags negative
  | negative = "-"
  | '+' `elem` flags = "+"
  | ' ' `elem` flags = " "
  | otherwise = ""

capital :: Char -> Char
capital c = if c >= 'a' then chr (ord c - 32) else c
