-- What the overloaded array modules share. An unboxed array is an ordinary one whose elements are
-- evaluated as they are stored.
module Data.Array.Base (IArray (..), UArray (..), Unboxed (..)) where

import Data.Array
import Data.Int (Int16, Int32, Int64, Int8)
import Data.Word (Word, Word16, Word32, Word64, Word8)

class IArray a e where
  boxed :: a i e -> Array i e
  fromBoxed :: Array i e -> a i e
  -- Both take the array only to know its type.
  blank :: a i e -> e
  storing :: a i e -> e -> b -> b

instance IArray Array e where
  boxed a = a
  fromBoxed a = a
  blank _ = errorWithoutStackTrace "(Array.!): undefined array element"
  storing _ _ rest = rest

newtype UArray i e = UArray (Array i e)

instance Unboxed e => IArray UArray e where
  boxed (UArray a) = a
  fromBoxed a = UArray a
  blank _ = zeroed
  storing _ x rest = x `seq` rest

instance (Ix i, Eq e) => Eq (UArray i e) where
  UArray a == UArray b = a == b

instance (Ix i, Ord e) => Ord (UArray i e) where
  compare (UArray a) (UArray b) = compare a b

instance (Ix i, Show i, Show e) => Show (UArray i e) where
  showsPrec d (UArray a) = showsPrec d a

class Unboxed e where
  zeroed :: e

instance Unboxed Bool where zeroed = False
instance Unboxed Char where zeroed = '\0'
instance Unboxed Double where zeroed = 0
instance Unboxed Float where zeroed = 0
instance Unboxed Int where zeroed = 0
instance Unboxed Int8 where zeroed = 0
instance Unboxed Int16 where zeroed = 0
instance Unboxed Int32 where zeroed = 0
instance Unboxed Int64 where zeroed = 0
instance Unboxed Word where zeroed = 0
instance Unboxed Word8 where zeroed = 0
instance Unboxed Word16 where zeroed = 0
instance Unboxed Word32 where zeroed = 0
instance Unboxed Word64 where zeroed = 0
