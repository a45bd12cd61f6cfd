-- Whole numbers of a fixed width, without a sign. Sized.hs has the text for each.
module Data.Word (Word, Word8, Word16, Word32, Word64) where

import Data.Bits
