-- Arithmetic in tight recursion.
steps :: Integer -> Integer
steps 1 = 0
steps n = 1 + steps (if even n then n `div` 2 else 3 * n + 1)

main = print (maximum (map steps [1 .. 30000]))
