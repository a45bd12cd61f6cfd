{-# LANGUAGE BangPatterns #-}
import Control.Monad (forM_, when)

data Best = Best !Int !Int deriving Show

steps :: Int -> Int
steps = go 0
	where
		go !count 1 = count
		go !count n
			| even n = go (count + 1) (n `div` 2)
			| odd n  = go (count + 1) (3 * n + 1)

better b@(Best _ most) n = let !s = steps n in if s > most then Best n s else b

report :: Int -> IO ()
report n = do
  putStr (show n ++ ": ")
  if steps n > 10
    then putStrLn "long"
    else print $! steps n

main = do
  forM_ [5, 7] report
  when (steps 1 == 0) $ print (foldl better (Best 1 0) [1..9])
