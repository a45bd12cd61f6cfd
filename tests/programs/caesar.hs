import Data.Char

let2int :: Char -> Int
let2int c = ord c - ord 'a'

int2let :: Int -> Char
int2let n = chr (ord 'a' + n)

shift :: Int -> Char -> Char
shift n c | isLower c = int2let ((let2int c + n) `mod` 26)
          | isUpper c = toUpper (shift n (toLower c))
          | otherwise = c

encode :: Int -> String -> String
encode n xs = [shift n x | x <- xs]

main :: IO ()
main = do
  let secret = encode 3 "Lazy, but not idle!"
  putStrLn secret
  print $ encode (-3) secret
