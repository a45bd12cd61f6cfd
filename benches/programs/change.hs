-- Calls, and little else.
ways :: Integer -> [Integer] -> Integer
ways 0 _ = 1
ways _ [] = 0
ways n (c : cs) = if c > n then ways n cs else ways (n - c) (c : cs) + ways n cs

main = print (ways 300 [200, 100, 50, 20, 10, 5, 2])
