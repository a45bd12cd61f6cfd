-- The classes of the monad transformers. They are in one module so that each transformer can pass
-- on the operations of the others without importing them.
module Control.Monad.Classes
  ( MonadTrans (..), MonadIO (..), MonadState (..), MonadReader (..), MonadWriter (..),
    MonadError (..)
  ) where

class MonadTrans t where
  lift :: Monad m => m a -> t m a

class Monad m => MonadIO m where
  liftIO :: IO a -> m a

class Monad m => MonadState s m | m -> s where
  get :: m s
  get = state (\s -> (s, s))
  put :: s -> m ()
  put s = state (\_ -> ((), s))
  state :: (s -> (a, s)) -> m a
  state f = get >>= \s -> let (x, t) = f s in put t >> return x

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  ask = reader id
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  reader f = fmap f ask

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  writer ~(x, w) = tell w >> return x
  tell :: w -> m ()
  tell w = writer ((), w)
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

instance MonadIO IO where
  liftIO action = action

instance MonadReader r ((->) r) where
  ask r = r
  local f m r = m (f r)

instance MonadError e (Either e) where
  throwError e = Left e
  catchError (Left e) handler = handler e
  catchError (Right x) _ = Right x

instance MonadError () Maybe where
  throwError _ = Nothing
  catchError Nothing handler = handler ()
  catchError (Just x) _ = Just x
