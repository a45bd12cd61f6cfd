-- Pairs.
module Data.Tuple (fst, snd, curry, uncurry, swap) where

swap (x, y) = (y, x)
