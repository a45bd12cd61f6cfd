-- Monoids, functors and monads, and the data type of actions.
module Prelude.Base where

infixr 6 <>
infixl 4 <$>, <$, <*>, *>, <*
infixl 3 <|>
infixl 1 >>=, >>
infixr 1 =<<

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral b => b -> a -> a
  sconcat (x :| xs) = foldr1 (<>) (x : xs)
  stimes n x
    | n <= 0 = error "stimes: positive multiplier expected"
    | n == 1 = x
    | even n = stimes (n `div` 2) (x <> x)
    | otherwise = stimes (n `div` 2) (x <> x) <> x

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend x y = x <> y
  mconcat xs = foldr mappend mempty xs

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (const x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  mf <*> mx = liftA2 id mf mx
  liftA2 f mx my = fmap f mx <*> my
  mx *> my = (id <$ mx) <*> my
  mx <* my = liftA2 const mx my

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> next = m >>= \_ -> next
  return x = pure x

class Monad m => MonadFail m where
  fail :: String -> m a

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some m = let more = liftA2 (:) m (more <|> pure []) in more
  many m = let more = liftA2 (:) m more <|> pure [] in more

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus x y = x <|> y

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

void :: Functor f => f a -> f ()
void m = () <$ m

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

foldListM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldListM _ z [] = return z
foldListM f z (x:xs) = f z x >>= \next -> foldListM f next xs

-- These pass no result on, so a program that only writes with them needs no interpreter.

when, unless :: Applicative f => Bool -> f () -> f ()
when condition action = if condition then action else pure ()
unless condition action = if condition then pure () else action

sequence_ :: Monad m => [m a] -> m ()
sequence_ [] = return ()
sequence_ (action:actions) = action >> sequence_ actions

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ f xs = sequence_ (map f xs)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n action = if n <= 0 then pure () else action *> replicateM_ (n - 1) action

forever :: Applicative f => f a -> f b
forever action = action *> forever action

-- Lists

instance Semigroup [a] where
  (<>) = (++)
  stimes n xs
    | n < 0 = error "stimes: [], negative multiplier"
    | otherwise = concat (replicate (fromIntegral n) xs)

instance Monoid [a] where
  mempty = []
  mconcat = concat

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  fs <*> xs = [f x | f <- fs, x <- xs]
  xs *> ys = concatMap (const ys) xs

instance Monad [] where
  xs >>= f = concatMap f xs
  xs >> ys = concatMap (const ys) xs
  return x = [x]

instance MonadFail [] where
  fail _ = []

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

-- Maybe

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> m = m
  m <> Nothing = m
  Just x <> Just y = Just (x <> y)
  stimes n m = if n == 0 then Nothing else fmap (stimes n) m

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Nothing <*> _ = Nothing
  Just f <*> m = fmap f m
  Nothing *> _ = Nothing
  Just _ *> m = m

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= f = f x
  Nothing >> _ = Nothing
  Just _ >> m = m
  return x = Just x

instance MonadFail Maybe where
  fail _ = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  Just x <|> _ = Just x

instance MonadPlus Maybe

-- Either

instance Semigroup (Either a b) where
  Left _ <> m = m
  Right x <> _ = Right x

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e <*> _ = Left e
  Right f <*> m = fmap f m
  Left e *> _ = Left e
  Right _ *> m = m

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x
  Left e >> _ = Left e
  Right _ >> m = m
  return x = Right x

-- Functions

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty

instance Functor ((->) r) where
  fmap f g = f . g

instance Applicative ((->) r) where
  pure x _ = x
  f <*> g = \r -> f r (g r)

instance Monad ((->) r) where
  f >>= k = \r -> k (f r) r

-- Orderings and tuples

instance Semigroup Ordering where
  LT <> _ = LT
  EQ <> order = order
  GT <> _ = GT

instance Monoid Ordering where
  mempty = EQ

instance Semigroup () where
  _ <> _ = ()

instance Monoid () where
  mempty = ()
  mconcat _ = ()

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (x, y) = (a <> x, b <> y)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (x, y, z) = (a <> x, b <> y, c <> z)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c, Semigroup d) => Semigroup (a, b, c, d) where
  (a, b, c, d) <> (w, x, y, z) = (a <> w, b <> x, c <> y, d <> z)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)

instance Functor ((,) w) where
  fmap f (w, x) = (w, f x)

instance Monoid w => Applicative ((,) w) where
  pure x = (mempty, x)
  (v, f) <*> (w, x) = (v <> w, f x)

instance Monoid w => Monad ((,) w) where
  (v, x) >>= f = case f x of (w, y) -> (v <> w, y)

-- Actions. One is only a description, which `perform` in Prelude.IO carries out.

data IO a
  = Return a
  | Bind (IO b) (b -> IO a)
  | Then (IO b) (IO a)
  | PutStr String
  | PutStrLn String
  | GetChar
  | GetLine
  | GetContents
  | IsEOF
  | NewRef b
  | ReadRef (IORef a)
  | WriteRef (IORef b) b
  | Ask Request String String
  | Throw SomeException
  | Catch (IO a) (SomeException -> IO a)

data IORef a = IORef Int
data Request = ReadFile | WriteFile | AppendFile | WriteError | Arguments | Seed

-- No instance exists at run time, so an exception carries its type's name and its texts.
data SomeException = SomeException Thrown
data Thrown = Thrown String (Int -> ShowS) String e

instance Functor IO where
  fmap f action = action >>= \x -> return (f x)
  x <$ action = action >> return x

instance Applicative IO where
  pure = Return
  mf <*> mx = mf >>= \f -> mx >>= \x -> return (f x)
  (*>) = Then

instance Monad IO where
  (>>=) = Bind
  (>>) = Then
  return = Return

instance Semigroup a => Semigroup (IO a) where
  mx <> my = liftA2 (<>) mx my

instance Monoid a => Monoid (IO a) where
  mempty = return mempty

putStr, putStrLn :: String -> IO ()
putStr = PutStr
putStrLn = PutStrLn

putChar :: Char -> IO ()
putChar c = putStr [c]

getChar :: IO Char
getChar = GetChar

getLine, getContents :: IO String
getLine = GetLine
getContents = GetContents

printResult :: Show a => IO a -> IO ()
printResult action = action >>= print
