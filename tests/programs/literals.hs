main = do
  print "tab\there \"quoted\" back\\slash \1234\&5 é \SOH \SO\&H"
  print ('\'', '"', '\n', "'", (), [()], "")
  print (-7 `div` 2, (-7) `quot` 2, (-7) `rem` 2, 7 `mod` (-2), - 2 ^ 2, 0xFF, divMod 17 5)
  print [Left (-1), Right (Just (-2))]
  putStrLn (show (show [1, 2]) ++ show (Just "x", [Nothing, Just 'y']))
  print (take 12 (show [1 ..]), subtract 1 3, (`div` 2) 9, (9 `div`) 2, (,) 1 2, gcd 12 18, lcm 4 6)
  print ([1, 2] < [1, 2, 0], "b" > "abc", Nothing < Just 0, (1, 'b') `compare` (1, 'a'), max "a" "B")
