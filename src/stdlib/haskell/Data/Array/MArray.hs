-- The functions on mutable arrays.
module Data.Array.MArray
  ( module Data.Ix, MArray, newArray, newArray_, newListArray, readArray, writeArray, getBounds,
    getElems, getAssocs, mapArray, freeze, thaw
  ) where

import Data.Array.Mutable
import Data.Ix
