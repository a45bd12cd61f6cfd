type Stack = [Integer]

step :: Maybe Stack -> String -> Maybe Stack
step Nothing _ = Nothing
step (Just (y:x:rest)) "+" = Just (x + y : rest)
step (Just (y:x:rest)) "-" = Just (x - y : rest)
step (Just (y:x:rest)) "*" = Just (x * y : rest)
step (Just (0:_)) "/" = Nothing
step (Just (y:x:rest)) "/" = Just (x `quot` y : rest)
step (Just stack) token
  | all (`elem` ['0'..'9']) token = Just (read token : stack)
step _ _ = Nothing

rpn :: String -> Either String Integer
rpn s = case foldl step (Just []) (words s) of
          Just [n] -> Right n
          Just ns | length ns > 1 -> Left ("left over: " ++ show ns)
          _ -> Left "bad"

main = print (map rpn ["3 10 - 2 /", "1 0 /", "1 2", "+"])
