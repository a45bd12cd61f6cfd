toDigits :: Integer -> [Integer]
toDigits n
  | n <= 0 = []
toDigits n = toDigits q ++ [r] where (q, r) = n `divMod` 10

luhn :: Integer -> Bool
luhn = (== 0) . (`mod` 10) . sum . concatMap toDigits . zipWith ($) (cycle [id, (* 2)]) . reverse . toDigits

sign (-1) = "minus one"
sign n | n < 0 = "negative" | n > 0 = "positive"
sign _ = "zero"

main = print (map luhn [79927398713, 79927398710], sum (toDigits (product [1..30])), map sign [-1, -2, 0, 1])
