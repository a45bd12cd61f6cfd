pascal = iterate (\row -> zipWith (+) (0 : row) (row ++ [0])) [1]

centre w s = replicate ((w - length s) `div` 2) ' ' ++ s

main = putStr . unlines . map (centre 12 . unwords . map show) $ take 5 pascal
