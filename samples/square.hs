-- A call is replaced by the body of its function.
-- The argument 1 + 2 is used twice, and still added only once.
-- Press c to see it added before the call instead.

square :: Int -> Int
square x = x * x

main = print (square (1 + 2))
