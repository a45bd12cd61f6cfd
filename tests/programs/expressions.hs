infixl 6 :+:
infixl 7 :*:

data Expr = N Integer | V String | Expr :+: Expr | Expr :*: Expr | Neg Expr
  deriving (Show, Eq)

derive :: String -> Expr -> Expr
derive _ (N _) = N 0
derive x (V y) = N (if x == y then 1 else 0)
derive x (a :+: b) = derive x a :+: derive x b
derive x (a :*: b) = derive x a :*: b :+: a :*: derive x b
derive x (Neg a) = Neg $ derive x a

simplify :: Expr -> Expr
simplify (a :+: b) = case (simplify a, simplify b) of
  (N 0, e) -> e
  (e, N 0) -> e
  (e, f)   -> e :+: f
simplify (a :*: b)
  | N 0 `elem` [a', b'] = N 0
  | N 1 <- a' = b'
  | N 1 <- b' = a'
  | otherwise = a' :*: b'
  where { a' = simplify a; b' = simplify b }
simplify e = e

main = do
  let e = V "x" :*: V "x" :+: N (-3) :*: V "x"
  print e
  print (simplify (derive "x" e))
  print (Just (Neg (N 1 :+: N 2)))
