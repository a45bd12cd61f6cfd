-- A value is an ordinary whole number, which fromInteger keeps within BITS bits.
data Sized

deriving instance Eq Sized
deriving instance Ord Sized
deriving instance Show Sized

instance Num Sized where
  x + y = fromInteger (primAdd x y)
  x - y = fromInteger (primSubtract x y)
  x * y = fromInteger (primMultiply x y)
  negate x = fromInteger (primNegate x)
  abs x = if x < 0 then negate x else x
  signum x = fromInteger (signum (toInteger x))
  fromInteger n = primWrap (BITS :: Int) SIGNED n

instance Real Sized where
  toRational x = toRational (toInteger x)

instance Bounded Sized where
  minBound = if SIGNED then bit (BITS - 1) else 0
  maxBound = minBound - 1

instance Enum Sized where
  succ x = if x /= maxBound then x + 1
    else error "Enum.succ{Sized}: tried to take `succ' of maxBound"
  pred x = if x /= minBound then x - 1
    else error "Enum.pred{Sized}: tried to take `pred' of minBound"
  toEnum n = if toInteger x == toInteger n then x else error problem
    where x = fromIntegral n :: Sized
          problem = "Enum.toEnum{Sized}: tag (" ++ show n ++ ") is outside of bounds "
            ++ show (minBound :: Sized, maxBound :: Sized)
  fromEnum x = fromIntegral x
  enumFrom x = enumFromTo x maxBound
  enumFromTo = primEnumFromTo
  enumFromThen x y = enumFromThenTo x y (if y >= x then maxBound else minBound)
  enumFromThenTo = primEnumFromThenTo

instance Integral Sized where
  quot = primQuot
  rem = primRem
  div = primDiv
  mod = primMod
  quotRem n d = let q = n `quot` d in q `seq` (q, n `rem` d)
  divMod n d = let q = n `div` d in q `seq` (q, n `mod` d)
  toInteger x = primCoerce x

instance Read Sized where
  readsPrec d s = [(fromInteger n, rest) | (n, rest) <- readsPrec d s]

instance Bits Sized where
  (.&.) = primBitAnd
  (.|.) = primBitOr
  xor = primBitXor
  complement x = fromInteger (complement (toInteger x))
  shiftL x n = fromInteger (shiftL (toInteger x) (min n BITS))
  shiftR = primShiftRight
  rotate x n = fromInteger (shiftL bits (n `mod` BITS) .|. shiftR bits (BITS - n `mod` BITS))
    where bits = toInteger x `mod` bit BITS
  bit n = shiftL 1 n
  popCount x = popCount (toInteger x `mod` bit BITS)
  bitSizeMaybe _ = Just BITS
  isSigned _ = SIGNED

instance FiniteBits Sized where
  finiteBitSize _ = BITS
