-- Once data is encoded as functions, the built-ins that make or inspect data
-- are of no use. These take their place, for numbers and characters.

module Encoded where

compare x y = if x < y then LT else if x == y then EQ else GT

enumFrom x = x : enumFrom (succ x)
enumFromTo x end = if x > end then [] else x : enumFromTo (succ x) end
enumFromThen x y = x : enumFromThen y (y + y - x)
enumFromThenTo x y end =
  if (if y >= x then x > end else x < end) then [] else x : enumFromThenTo y (y + y - x) end

show n = if n < 0 then '-' : digits (0 - n) [] else digits n []
  where digits m rest = if m < 10 then chr (48 + m) : rest else digits (m `div` 10) (chr (48 + m `mod` 10) : rest)
