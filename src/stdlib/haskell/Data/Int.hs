-- Whole numbers of a fixed width, with a sign. Sized.hs has the text for each.
module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Data.Bits
