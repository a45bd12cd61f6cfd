{-# LANGUAGE LambdaCase, MultiWayIf, TupleSections, NamedFieldPuns, RecordWildCards, ScopedTypeVariables, BangPatterns, NumericUnderscores #-}
-- The extensions that courses use.
module Main (main) where
import qualified Data.List as L
import Data.Maybe (fromMaybe)

data P = P { name :: String, age :: Int } | Q { name :: String } deriving (Show, Eq)
newtype W a = W { unW :: a } deriving Show
type R = Either String
data C = Int :+ Int | (:*) Int Int deriving Show
infix 6 :+

sign :: Int -> Int
sign = \case
  0 -> 0
  n | n < 0 -> -1
    | n > 100 -> 2
  _ -> 1

size n = if | n < 10 -> "small"
            | n < 1_000, even n -> "even"
            | otherwise -> "big"

older p@P{age} = p { age = age + 1 }
older q = q
greet P{..} = name ++ show age
make name = let age = 3 in P{..}

pairs :: forall a. [a] -> [(a, a)]
pairs xs = go xs where go :: [a] -> [(a, a)]
                       go (y:ys) = (y, first) : go ys
                       go [] = []
                       (first :: a) = head xs

half :: Int -> R Int
half (n :: Int)
  | (q, 0) <- divMod n 2, let r = q, r >= 0 = Right r
  | otherwise = Left msg
  where msg = "odd " ++ s
        (s, _) = (show n, ())
lz ~(a, b) (W c) = do let k = 1
                          j = 2
                      print (k + j)
                      print [x + y | x <- [a..b], let y = c, odd x]
main = do
  print (map sign [0, -4, 7, 200], map size [1, 20, 21])
  print (map (,1,) "a" `zip` [True] `seq` map (,'x') [1,2], older (make "A"), greet (make "B"))
  print (pairs "abc", half 4, half 3, [1,2,3] L.\\ [2], 1 :+ 2, (:*) 1 2, W 3, fromMaybe 0o7 Nothing)
  lz (1, 3) (W 10)
  if True then do
    putStrLn "a"
  else putStrLn "b"
