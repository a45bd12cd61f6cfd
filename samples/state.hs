-- State is a function that passes a counter along.
-- >>= runs one action, and gives its state to the next.

data State s a = State (s -> (a, s))

run :: State s a -> s -> (a, s)
run (State step) s = step s

instance Functor (State s) where
  fmap f m = m >>= \x -> pure (f x)

instance Applicative (State s) where
  pure x = State (\s -> (x, s))
  mf <*> mx = mf >>= \f -> fmap f mx

instance Monad (State s) where
  m >>= f = State (\s -> case run m s of (x, t) -> run (f x) t)

ticket :: State Int Int
ticket = State (\n -> (n, n + 1))

twoTickets :: State Int [Int]
twoTickets = do
  a <- ticket
  b <- ticket
  pure [a, b]

main = print (run twoTickets 7)
