-- Each prime adds a filter to an endless list.
-- A number is tested only when take asks for another prime.

primes :: [Int]
primes = sieve [2 ..]

sieve :: [Int] -> [Int]
sieve (p:xs) = p : sieve [x | x <- xs, x `mod` p /= 0]

main = print (take 3 primes)
