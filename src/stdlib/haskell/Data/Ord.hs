-- Order, which any data has by its structure.
module Data.Ord
  ( Ordering (..), (<), (<=), (>), (>=), compare, min, max, comparing
  ) where

comparing f x y = compare (f x) (f y)
