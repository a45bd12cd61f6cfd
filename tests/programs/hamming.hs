hamming :: [Integer]
hamming = 1 : map (2*) hamming `merge` map (*3) hamming `merge` map (5 *) hamming

merge :: [Integer] -> [Integer] -> [Integer]
merge xxs@(x:xs) yys@(y:ys) =
    case compare x y of
      LT -> x : merge xs yys
      EQ -> x : merge xs ys
      GT -> y : merge xxs ys

main = print (take 15 hamming, hamming !! 100)
