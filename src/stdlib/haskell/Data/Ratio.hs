-- Exact fractions.
module Data.Ratio (Ratio, Rational, (%), numerator, denominator, approxRational) where

-- The simplest fraction no further than the tolerance from x.
approxRational :: RealFrac a => a -> a -> Rational
approxRational x tolerance = between (toRational x - margin) (toRational x + margin)
  where
    margin = abs (toRational tolerance)
    between :: Rational -> Rational -> Rational
    between low high
      | high < 0 = negate (between (negate high) (negate low))
      | low <= 0 = 0
      | whole == low = whole
      | whole + 1 <= high = whole + 1
      | otherwise = whole + recip (between (recip (high - whole)) (recip (low - whole)))
      where whole = fromInteger (floor low)
