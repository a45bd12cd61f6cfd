-- Tying a knot: two nodes that point at each other.
-- Walking round the ring builds no new Ring.

data Ring = Ring Char Ring

walk 0 (Ring c _)    = c
walk n (Ring _ next) = walk (n - 1) next

main = print (walk 3 a)
  where a = Ring 'a' b
        b = Ring 'b' a
