-- Arithmetic on Double.
escape :: Double -> Double -> Int
escape a b = go 0 0 0
  where
    go n x y
      | n == 100 || x * x + y * y > 4 = n
      | otherwise = go (n + 1) (x * x - y * y + a) (2 * x * y + b)

main = print (sum [escape (fromIntegral i / 100) (fromIntegral j / 100) | i <- [-200 .. 50 :: Int], j <- [-100 .. 100 :: Int]])
