-- Pseudo-random numbers. A generator is a counter, and each number is a hash of it.
module System.Random
  ( RandomGen (..), StdGen, mkStdGen, Random (..), randomRIO, randomIO, getStdRandom, getStdGen,
    setStdGen, newStdGen, initStdGen, uniform, uniformR
  ) where

import Data.IORef (readIORef, writeIORef)
import Data.Word (Word)

class RandomGen g where
  next :: g -> (Int, g)
  split :: g -> (g, g)
  genRange :: g -> (Int, Int)
  genRange _ = (minBound, maxBound)
  -- A number from 0 to n - 1, for n up to 2^53.
  nextBelow :: Int -> g -> (Int, g)
  nextBelow n g = go 1 0 g
    where (lo, hi) = genRange g
          base = toInteger hi - toInteger lo + 1
          go reach total h
            | reach >= 1000 * toInteger n = (fromInteger (total `mod` toInteger n), h)
            | otherwise = case next h of
                (x, later) -> go (reach * base) (total * base + toInteger x - toInteger lo) later

newtype StdGen = StdGen Int deriving (Eq, Show, Read)

instance RandomGen StdGen where
  next (StdGen s) = (primMix s, StdGen (s + 1))
  split (StdGen s) = (mkStdGen s, mkStdGen (negate s - 1))
  genRange _ = (0, 4611686018427387903)
  nextBelow n (StdGen !s) = (primMix s `mod` n, StdGen (s + 1))

-- The offset keeps a seed apart from the counter of the same value.
mkStdGen :: Int -> StdGen
mkStdGen seed = StdGen (primMix (seed + 3141592653589793238))

class Random a where
  randomR :: RandomGen g => (a, a) -> g -> (a, g)
  random :: RandomGen g => g -> (a, g)
  randomRs :: RandomGen g => (a, a) -> g -> [a]
  randomRs bounds g = case randomR bounds g of
    (x, h) -> x : randomRs bounds h
  randoms :: RandomGen g => g -> [a]
  randoms g = case random g of
    (x, h) -> x : randoms h

instance Random Int where
  randomR (lo, hi) g
    | lo > hi = randomR (hi, lo) g
    -- The count wraps round if the range is very wide.
    | 0 < count && count <= 9007199254740992 = case nextBelow count g of (n, h) -> (lo + n, h)
    | otherwise = via toInteger fromInteger (lo, hi) g
    where count = hi - lo + 1
  random g = randomR (minBound, maxBound) g

instance Random Integer where
  randomR (lo, hi) g
    | lo > hi = randomR (hi, lo) g
    | count <= 9007199254740992 = case nextBelow (fromInteger count) g of
        (n, h) -> (lo + toInteger n, h)
    | otherwise = case wide (1000 * count) g of (n, h) -> (lo + n `mod` count, h)
    where count = hi - lo + 1
  random g = randomR (-9223372036854775808, 9223372036854775807) g

-- A number from a range of at least the given size.
wide :: RandomGen g => Integer -> g -> (Integer, g)
wide 0 g = (0, g)
wide size g = case nextBelow 1099511627776 g of
  (low, h) -> case wide (size `div` 1099511627776) h of
    (high, later) -> (high * 1099511627776 + toInteger low, later)

via :: (Random b, RandomGen g) => (a -> b) -> (b -> a) -> (a, a) -> g -> (a, g)
via to from (lo, hi) g = case randomR (to lo, to hi) g of
  (x, h) -> (from x, h)

instance Random Word where
  randomR bounds g = via toInteger fromInteger bounds g
  random g = randomR (minBound, maxBound) g

instance Random Char where
  randomR bounds g = via ord chr bounds g
  random g = randomR (minBound, maxBound) g

instance Random Bool where
  randomR bounds g = via fromEnum (== 1) bounds g
  random g = case nextBelow 2 g of (n, h) -> (n == 1, h)

instance Random Double where
  randomR (lo, hi) g = case random g of (x, h) -> (lo + x * (hi - lo), h)
  random g = case nextBelow 9007199254740992 g of (n, h) -> (fromIntegral n / 9007199254740992, h)

instance Random Float where
  randomR (lo, hi) g = case random g of (x, h) -> (lo + x * (hi - lo), h)
  random g = case nextBelow 16777216 g of (n, h) -> (fromIntegral n / 16777216, h)

instance (Random a, Random b) => Random (a, b) where
  randomR ((a, b), (c, d)) g = case randomR (a, c) g of
    (x, h) -> case randomR (b, d) h of (y, later) -> ((x, y), later)
  random g = case random g of
    (x, h) -> case random h of (y, later) -> ((x, y), later)

uniform :: (RandomGen g, Random a) => g -> (a, g)
uniform g = random g

uniformR :: (RandomGen g, Random a) => (a, a) -> g -> (a, g)
uniformR bounds g = randomR bounds g

-- The global generator

getStdGen, newStdGen, initStdGen :: IO StdGen
getStdGen = readIORef generatorCell >>= maybe (fmap mkStdGen randomSeed) return
newStdGen = getStdRandom split
initStdGen = newStdGen

setStdGen :: StdGen -> IO ()
setStdGen !g = writeIORef generatorCell (Just g)

getStdRandom :: (StdGen -> (a, StdGen)) -> IO a
getStdRandom draw = getStdGen >>= \g -> case draw g of
  (x, h) -> setStdGen h >> return x

randomRIO :: Random a => (a, a) -> IO a
randomRIO bounds = getStdRandom (randomR bounds)

randomIO :: Random a => IO a
randomIO = getStdRandom random
