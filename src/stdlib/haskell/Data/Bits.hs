-- Whole numbers as rows of bits, in two's complement.
module Data.Bits (Bits (..), FiniteBits (..)) where

infixl 8 `shift`, `shiftL`, `shiftR`, `unsafeShiftL`, `unsafeShiftR`, `rotate`, `rotateL`, `rotateR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  testBit :: a -> Int -> Bool
  popCount, bitSize :: a -> Int
  bitSizeMaybe :: a -> Maybe Int
  isSigned :: a -> Bool
  shift x n = if n >= 0 then shiftL x n else shiftR x (negate n)
  shiftL x n = shift x n
  shiftR x n = shift x (negate n)
  unsafeShiftL x n = shiftL x n
  unsafeShiftR x n = shiftR x n
  rotate x n = if n >= 0 then rotateL x n else rotateR x (negate n)
  rotateL x n = rotate x n
  rotateR x n = rotate x (negate n)
  zeroBits = clearBit (bit 0) 0
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = x `xor` bit n
  testBit x n = x .&. bit n /= zeroBits
  bitSize x = maybe (error "bitSize is undefined") id (bitSizeMaybe x)

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = zerosAt x (reverse [0 .. finiteBitSize x - 1])
  countTrailingZeros x = zerosAt x [0 .. finiteBitSize x - 1]

zerosAt :: Bits a => a -> [Int] -> Int
zerosAt x places = length (takeWhile (\n -> not (testBit x n)) places)

instance Bits Integer where
  (.&.) = primBitAnd
  (.|.) = primBitOr
  xor = primBitXor
  complement x = -1 - x
  shiftL = primShiftLeft
  shiftR = primShiftRight
  rotate x n = shift x n
  bit n = shiftL 1 n
  popCount x = if x < 0 then negate (popCount (negate x)) else primPopCount x
  bitSizeMaybe _ = Nothing
  isSigned _ = True

instance Bits Int where
  (.&.) = primBitAnd
  (.|.) = primBitOr
  xor = primBitXor
  complement x = -1 - x
  shiftL x n = fromInteger (shiftL (toInteger x) (min n 64))
  shiftR = primShiftRight
  rotate x n = fromInteger (shiftL bits (n `mod` 64) .|. shiftR bits (64 - n `mod` 64))
    where bits = toInteger x `mod` bit 64
  bit n = shiftL 1 n
  popCount x = popCount (toInteger x `mod` bit 64)
  bitSizeMaybe _ = Just 64
  isSigned _ = True

instance FiniteBits Int where
  finiteBitSize _ = 64
