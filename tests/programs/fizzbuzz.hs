fizz :: Int -> String
fizz n = case (n `mod` 3, n `mod` 5) of
    (0, 0) -> "FizzBuzz"
    (0, _) -> "Fizz"
    (_, 0) -> "Buzz"
    _      -> show n

main = mapM_ (putStrLn . fizz) [9..15]
