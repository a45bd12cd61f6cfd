-- Dynamic programming with a lazy table that refers to itself.
best :: [(Int, Int)] -> Int -> Int
best items limit = table !! limit
  where
    table = [solve w | w <- [0 .. limit]]
    solve w = maximum (0 : [ value + rest
                           | (weight, value) <- items
                           , weight <= w
                           , let rest = table !! (w - weight) ])

main = print (best [(2, 3), (3, 5), (5, 9)] 12)
