-- The classes of numbers, whole numbers and fractions.
module Prelude.Base where

infixr 8 ^, ^^
infixl 7 *, /, `div`, `mod`, `quot`, `rem`, %, :%
infixl 6 +, -

-- (^), fromIntegral and realToFrac are methods only so that they can be one built-in step.
class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  (^) :: Integral b => a -> b -> a
  fromIntegral :: Integral b => b -> a
  x - y = x + negate y
  negate x = 0 - x
  x ^ n = power x (toInteger n)
  fromIntegral n = fromInteger (toInteger n)

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  n `quot` d = fst (quotRem n d)
  n `rem` d = snd (quotRem n d)
  n `div` d = fst (divMod n d)
  n `mod` d = snd (divMod n d)
  divMod n d = if signum r == negate (signum d) then (q - 1, r + d) else (q, r)
    where (q, r) = quotRem n d

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  realToFrac :: Real b => b -> a
  x / y = x * recip y
  recip x = 1 / x
  realToFrac x = fromRational (toRational x)

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round x = case compare (abs part) 0.5 of
      LT -> whole
      EQ -> if even whole then whole else away
      GT -> away
    where (whole, part) = properFraction x
          away = if part < 0 then whole - 1 else whole + 1
  ceiling x = let (whole, part) = properFraction x in if part > 0 then whole + 1 else whole
  floor x = let (whole, part) = properFraction x in if part < 0 then whole - 1 else whole

subtract :: Num a => a -> a -> a
subtract x y = y - x

even, odd :: Integral a => a -> Bool
even n = n `mod` 2 == 0
odd n = n `mod` 2 /= 0

gcd, lcm :: Integral a => a -> a -> a
gcd a 0 = abs a
gcd a b = gcd b (a `rem` b)
lcm a b = if b == 0 || a == 0 then 0 else abs (a `quot` gcd a b * b)

-- Repeated squaring. The products are grouped as GHC's are, which decides how they round.
power :: Num a => a -> Integer -> a
power x 1 = x
power x 2 = x * x
power x n
  | n < 0 = error "Negative exponent"
  | n == 0 = 1
  | even n = power (x * x) (n `div` 2)
  | otherwise = powerTimes (x * x) (n `div` 2) x

powerTimes :: Num a => a -> Integer -> a -> a
powerTimes x 1 y = x * y
powerTimes x n y = powerTimes (x * x) (n `div` 2) (if even n then y else x * y)

(^^) :: (Fractional a, Integral b) => a -> b -> a
x ^^ n = if n >= 0 then x ^ n else recip (x ^ negate n)

-- Whole numbers

instance Num Int where
  (+) = primIntAdd
  (-) = primIntSubtract
  (*) = primIntMultiply
  (^) = primIntRaise
  negate = primIntNegate
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n > 0 then 1 else 0
  fromInteger n = primToInt n
  fromIntegral = primToInt

instance Num Integer where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  (^) = primRaise
  negate = primNegate
  abs n = if n < 0 then negate n else n
  signum n = if n < 0 then -1 else if n > 0 then 1 else 0
  fromInteger n = n
  fromIntegral = primToInteger

instance Real Int where
  toRational n = toInteger n :% 1

instance Real Integer where
  toRational n = n :% 1

-- A division by zero fails before there is a pair.
instance Integral Int where
  quot = primQuot
  rem = primRem
  div = primDiv
  mod = primMod
  quotRem n d = let q = n `quot` d in q `seq` (q, n `rem` d)
  divMod n d = let q = n `div` d in q `seq` (q, n `mod` d)
  toInteger n = primCoerce n

instance Integral Integer where
  quot = primQuot
  rem = primRem
  div = primDiv
  mod = primMod
  quotRem n d = let q = n `quot` d in q `seq` (q, n `rem` d)
  divMod n d = let q = n `div` d in q `seq` (q, n `mod` d)
  toInteger n = n

-- Fractions, kept in lowest terms with a positive denominator

data Ratio a = !a :% !a deriving Eq
type Rational = Ratio Integer

(%) :: Integral a => a -> a -> Ratio a
n % d
  | d == 0 = primThrow (1 :: Int, "Ratio has zero denominator", ())
  | d < 0 = negate (n `quot` common) :% negate (d `quot` common)
  | otherwise = (n `quot` common) :% (d `quot` common)
  where common = gcd n d

-- What a literal with a point stands for: its digits, times a power of ten.
decimal :: Integer -> Int -> Rational
decimal digits e = if e >= 0 then (digits * 10 ^ e) :% 1 else digits % 10 ^ negate e

numerator, denominator :: Ratio a -> a
numerator (n :% _) = n
denominator (_ :% d) = d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

instance Show a => Show (Ratio a) where
  showsPrec p (n :% d) s = derivedShowInfix p 7 "%" (showsPrec 8 n) (showsPrec 8 d) s

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = (a * d + c * b) % (b * d)
  (a :% b) - (c :% d) = (a * d - c * b) % (b * d)
  (a :% b) * (c :% d) = (a * c) % (b * d)
  negate (n :% d) = negate n :% d
  abs (n :% d) = abs n :% d
  signum (n :% _) = signum n :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Real (Ratio a) where
  toRational (n :% d) = toInteger n :% toInteger d

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  recip (n :% d) = d % n
  fromRational (n :% d) = fromInteger n % fromInteger d

instance Integral a => RealFrac (Ratio a) where
  properFraction (n :% d) = (fromIntegral (n `quot` d), (n `rem` d) :% d)
