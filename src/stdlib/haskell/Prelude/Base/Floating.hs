-- Floating-point numbers. The built-ins tell a Double from a Float by the value.
module Prelude.Base where

infixr 8 **

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  sqrt x = x ** 0.5
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits, exponent :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent x = if x == 0 then 0 else snd (decodeFloat x) + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat k x = if x == 0 || isNaN x || isInfinite x then x else encodeFloat m (e + shift)
    where (m, e) = decodeFloat x
          shift = max (-10000) (min 10000 k)
  atan2 y x
    | x > 0 = atan (y / x)
    | isNaN x || isNaN y = x + y
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | y == 0 = if x < 0 || isNegativeZero x then pi else y
    | x == 0 = pi / 2
    | otherwise = pi + atan (y / x)

-- The value of a mantissa and a binary exponent.
exactly :: (Integer, Int) -> Rational
exactly (m, e) = if e >= 0 then (m * 2 ^ e) :% 1 else m % 2 ^ negate e

-- The fewest digits that tell x from its neighbours, and the place of the point.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits 10 x = primDigits x
floatToDigits _ 0 = ([0], 0)
floatToDigits base x = (digits (value / unit) (below / unit) (above / unit), point)
  where
    value = toRational x
    radix = fromInteger base :: Rational
    lowest = fst (floatRange x)
    above = exactly (1, max lowest (exponent x) - floatDigits x - 1)
    below = if significand x == 0.5 && exponent x > lowest then above / 2 else above
    covers k = value + above <= radix ^^ (k :: Int)
    point = until covers (+ 1) (until (not . covers) (subtract 8) 0)
    unit = radix ^^ point
    digits v low high
      | rest >= low * radix && rest + high * radix <= 1 =
          digit : digits rest (low * radix) (high * radix)
      | rest < low * radix && (rest + high * radix <= 1 || rest < 0.5) = [digit]
      | otherwise = [digit + 1 :: Int]
      where (digit, rest) = properFraction (v * radix)

instance Num Double where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs = primAbs
  signum x = if x < 0 then -1 else if x > 0 then 1 else x
  fromInteger n = primToDouble n
  fromIntegral = primToDouble

instance Real Double where
  toRational x = exactly (decodeFloat x)

instance Fractional Double where
  (/) = primDivide
  fromRational (n :% d) = primRatioToDouble n d
  realToFrac = primRealToDouble

instance RealFrac Double where
  properFraction x = let n = truncate x :: Integer in (fromInteger n, x - fromInteger n)
  truncate = primTruncate
  round = primRound
  ceiling = primCeiling
  floor = primFloor

instance Floating Double where
  pi = 3.141592653589793
  (**) = primPower
  sqrt = primSqrt
  exp = primExp
  log = primLog
  sin = primSin
  cos = primCos
  tan = primTan
  asin = primAsin
  acos = primAcos
  atan = primAtan
  sinh = primSinh
  cosh = primCosh
  tanh = primTanh
  asinh = primAsinh
  acosh = primAcosh
  atanh = primAtanh

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat = primDecodeFloat
  encodeFloat = primEncodeFloat
  isNaN x = x /= x
  isInfinite x = abs x == 1 / 0
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero x = x == 0 && 1 / x < 0
  isIEEE _ = True

instance Num Float where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs = primAbs
  signum x = if x < 0 then -1 else if x > 0 then 1 else x
  fromInteger n = primToFloat n
  fromIntegral = primToFloat

instance Real Float where
  toRational x = exactly (decodeFloat x)

instance Fractional Float where
  (/) = primDivide
  fromRational (n :% d) = primRatioToFloat n d
  realToFrac = primRealToFloat

instance RealFrac Float where
  properFraction x = let n = truncate x :: Integer in (fromInteger n, x - fromInteger n)
  truncate = primTruncate
  round = primRound
  ceiling = primCeiling
  floor = primFloor

instance Floating Float where
  pi = 3.1415927
  (**) = primPower
  sqrt = primSqrt
  exp = primExp
  log = primLog
  sin = primSin
  cos = primCos
  tan = primTan
  asin = primAsin
  acos = primAcos
  atan = primAtan
  sinh = primSinh
  cosh = primCosh
  tanh = primTanh
  asinh = primAsinh
  acosh = primAcosh
  atanh = primAtanh

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat = primDecodeFloat
  encodeFloat m e = primRealToFloat (primEncodeFloat m e)
  isNaN x = x /= x
  isInfinite x = abs x == 1 / 0
  isDenormalized x = x /= 0 && abs x < 1.17549435e-38
  isNegativeZero x = x == 0 && 1 / x < 0
  isIEEE _ = True
