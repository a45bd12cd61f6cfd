-- Counting and looking up with Data.Map.
import Data.List (foldl')
import qualified Data.Map as Map

next :: Int -> Int
next seed = (seed * 1103515245 + 12345) `mod` 2147483648

keys :: [Int]
keys = map (\seed -> seed `div` 65536 `mod` 20000) (take 100000 (iterate next 1))

main = do
  let counts = foldl' (\m k -> Map.insertWith (+) k (1 :: Int) m) Map.empty keys
  print (Map.size counts, sum [Map.findWithDefault 0 k counts | k <- keys])
