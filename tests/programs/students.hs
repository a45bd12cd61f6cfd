import Data.List (sortBy, groupBy)
import Data.Ord (comparing)
import Data.Function (on)

data Student = Student
  { name  :: String
  , year  :: Int
  , marks :: [Int]
  } deriving (Show, Eq, Ord)

roll :: [Student]
roll =
  [ Student { name = "one", year = 2, marks = [70, 80] }
  , Student "two" 1 [55]
  , Student { year = 2, marks = [90, 61, 77], name = "three" }
  ]

average :: Student -> Int
average Student { marks = ms } = sum ms `div` length ms

promote s = s { year = year s + 1, marks = [0] }

main = do
  print (map (map name) . groupBy ((==) `on` year) . sortBy (comparing year) $ roll)
  print (map average roll)
  print (Just (promote (head roll)))
  print (maximum roll == roll !! 1)
