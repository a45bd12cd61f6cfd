-- Turning values into text.
module Prelude.Base where

type ShowS = String -> String

-- print is a method only so that an instance can make it cheaper.
class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  print :: a -> IO ()
  showsPrec _ x s = show x ++ s
  show x = showsPrec 0 x ""
  showList xs s = '[' : separated "," (map shows xs) (']' : s)
  print x = putStrLn (show x)

instance Show Structural where
  showsPrec = primShowsPrec
  show = primShow
  showList xs s = primShow xs ++ s

class IsString a where
  fromString :: String -> a

instance IsString [Char] where
  fromString s = s

shows :: Show a => a -> ShowS
shows x s = showsPrec 0 x s

showChar :: Char -> ShowS
showChar c s = c : s

showString :: String -> ShowS
showString text s = text ++ s

showParen :: Bool -> ShowS -> ShowS
showParen needed inner s = if needed then '(' : inner (')' : s) else inner s

separated :: String -> [ShowS] -> ShowS
separated _ [] s = s
separated _ [part] s = part s
separated gap (part:parts) s = part (gap ++ separated gap parts s)

-- What derived instances call. The first argument is the precedence of the surroundings.

derivedShowPrefix :: Int -> String -> [ShowS] -> ShowS
derivedShowPrefix _ name [] s = name ++ s
derivedShowPrefix d name fields s = showParen (d > 10) (separated " " (showString name : fields)) s

derivedShowInfix :: Int -> Int -> String -> ShowS -> ShowS -> ShowS
derivedShowInfix d level operator left right s =
  showParen (d > level) (separated " " [left, showString operator, right]) s

derivedShowRecord :: Int -> String -> [(String, ShowS)] -> ShowS
derivedShowRecord d name fields s = showParen (d > 10) record s
  where record rest = name ++ " {" ++ separated ", " (map field fields) ('}' : rest)
        field (label, value) rest = label ++ " = " ++ value rest

derivedShowTuple :: [ShowS] -> ShowS
derivedShowTuple parts s = '(' : separated "," parts (')' : s)

deriving instance Show Int
deriving instance Show Integer
deriving instance Show Double
deriving instance Show Float
deriving instance Show Char
deriving instance Show Bool
deriving instance Show Ordering
deriving instance Show ()
deriving instance Show a => Show [a]
deriving instance (Show a, Show b) => Show (a, b)
deriving instance (Show a, Show b, Show c) => Show (a, b, c)
deriving instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d)
deriving instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g)
  => Show (a, b, c, d, e, f, g)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h)
  => Show (a, b, c, d, e, f, g, h)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i)
  => Show (a, b, c, d, e, f, g, h, i)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j)
  => Show (a, b, c, d, e, f, g, h, i, j)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
    Show k)
  => Show (a, b, c, d, e, f, g, h, i, j, k)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
    Show k, Show l)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
    Show k, Show l, Show m)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
    Show k, Show l, Show m, Show n)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
deriving instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
    Show k, Show l, Show m, Show n, Show o)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
