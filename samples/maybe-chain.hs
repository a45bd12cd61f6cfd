-- A do block in Maybe stops at the first Nothing.
-- Each <- is a use of >>=.

safeDiv :: Int -> Int -> Maybe Int
safeDiv _ 0 = Nothing
safeDiv n d = Just (n `div` d)

share :: Int -> Int -> Int -> Maybe Int
share sweets rooms children = do
  each <- safeDiv sweets rooms
  handful <- safeDiv each children
  return (handful + 1)

main = print (share 24 2 3, share 24 0 3)
