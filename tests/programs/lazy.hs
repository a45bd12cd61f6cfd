(evens, odds) = (0 : map succ odds, map succ evens)

first : second : _ = evens

halve :: [a] -> ([a], [a])
halve = foldr (\x ~(ls, rs) -> (x : rs, ls)) ([], [])

newtype Box = Box Int
ignore (Box _) = "fine"

main = do
  print (take 4 odds, first, second)
  print (take 3 (fst (halve [1 ..])))
  let xs = 1 : map (* 2) ys
      ys = take 3 xs
      Just unused = Nothing :: Maybe Int
  print (xs, ignore undefined, const 1 unused)
