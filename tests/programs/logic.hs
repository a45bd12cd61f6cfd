import Data.List (nub)

data Prop = Const Bool
          | Var Char
          | Not Prop
          | And Prop Prop
          | Prop `Implies` Prop
          deriving (Eq, Show)

x --> y = not x || y
infixr 1 -->

eval s p = case p of
    Const b -> b
    Var v | Just b <- lookup v s, b -> True
          | v == '!' -> error "no such variable"
    Var _ -> False
    Not q -> not (go q)
    And q r -> go q && go r
    q `Implies` r -> go q --> go r
  where go = eval s

vars (Var v) = [v]
vars (Not p) = vars p
vars (And p q) = vars p ++ vars q
vars (Implies p q) = vars p ++ vars q
vars _ = []

tautology p = and [eval (zip vs bs) p | bs <- bools (length vs)]
  where vs = nub (vars p)
        bools 0 = [[]]
        bools n = [b : bs | b <- [False, True], bs <- bools (n - 1)]

main = do
  let p = And (Var 'a') (Var 'b') `Implies` Var 'a'
  print p
  print (map tautology [p, Not p, Const True `Implies` Var 'a'])
