-- foldr nests, foldl piles up, a strict fold stays flat.
-- Watch the additions: right and left put them all off until the list
-- has ended, and strict does each at once.

right f z []     = z
right f z (x:xs) = f x (right f z xs)

left f z []     = z
left f z (x:xs) = left f (f z x) xs

strict f !z []     = z
strict f !z (x:xs) = strict f (f z x) xs

main = print ( right  (+) 0 [1..3]
             , left   (+) 0 [1..3]
             , strict (+) 0 [1..3] )
