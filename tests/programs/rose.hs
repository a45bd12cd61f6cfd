data Rose a = Rose a [Rose a] deriving (Show)

size (Rose _ children) = 1 + sum (map size children)

depth (Rose _ []) = 1
depth (Rose _ cs) = 1 + maximum [depth c | c <- cs]

levels t = map (map label) . takeWhile (not . null) $ iterate (concatMap kids) [t]
  where label (Rose x _) = x
        kids (Rose _ cs) = cs

tree = Rose 'a' [Rose 'b' [Rose 'd' []], Rose 'c' []]

main = do { print tree; print (size tree, depth tree); print (levels tree) }
