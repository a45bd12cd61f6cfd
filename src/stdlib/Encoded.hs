-- Once data is encoded as functions, the built-ins that make or inspect data
-- are of no use. These take their place, for numbers and characters.
module Encoded where

encodedCompare :: Integer -> Integer -> Ordering
encodedCompare x y = if x < y then LT else if x == y then EQ else GT

encodedFrom :: Integer -> [Integer]
encodedFrom x = x : enumFrom (succ x)

encodedFromTo, encodedFromThen :: Integer -> Integer -> [Integer]
encodedFromTo x end = if x > end then [] else x : enumFromTo (succ x) end
encodedFromThen x y = x : enumFromThen y (y + y - x)

encodedFromThenTo :: Integer -> Integer -> Integer -> [Integer]
encodedFromThenTo x y end =
  if (if y >= x then x > end else x < end) then [] else x : enumFromThenTo y (y + y - x) end

encodedShow :: Integer -> String
encodedShow n = if n < 0 then '-' : digits (0 - n) [] else digits n []
  where
    digits :: Integer -> String -> String
    digits m rest =
      if m < 10 then primChr (48 + m) : rest
      else digits (m `div` 10) (primChr (48 + m `mod` 10) : rest)
