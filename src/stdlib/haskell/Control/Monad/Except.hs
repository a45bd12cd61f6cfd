-- Computations that may stop with an error.
module Control.Monad.Except
  ( MonadError (..), liftEither, Except, runExcept, mapExcept, withExcept, ExceptT (..),
    runExceptT, mapExceptT, withExceptT, MonadTrans (..), MonadIO (..), module Control.Monad
  ) where

import Control.Monad
import Control.Monad.Classes
import Data.Functor.Identity
import System.IO.Error (catchIOError)

newtype ExceptT e m a = ExceptT (m (Either e a))
type Except e = ExceptT e Identity

instance (Show e, Show a) => Show (ExceptT e Identity a) where
  showsPrec d (ExceptT m) = showParen (d > 10) (showString "ExceptT " . showsPrec 11 m)

instance (Eq e, Eq a) => Eq (ExceptT e Identity a) where
  ExceptT m == ExceptT n = m == n

instance Functor m => Functor (ExceptT e m) where
  fmap f m = ExceptT (fmap (fmap f) (runExceptT m))

instance Monad m => Applicative (ExceptT e m) where
  pure x = ExceptT (return (Right x))
  mf <*> mx = mf >>= \f -> fmap f mx
  m *> n = m >>= \_ -> n

instance Monad m => Monad (ExceptT e m) where
  m >>= f = ExceptT $ runExceptT m >>= \result -> case result of
    Left e -> return (Left e)
    Right x -> runExceptT (f x)

instance MonadFail m => MonadFail (ExceptT e m) where
  fail message = ExceptT (fail message)

instance (Monad m, Monoid e) => Alternative (ExceptT e m) where
  empty = throwError mempty
  m <|> n = catchError m (\e -> withExceptT (e <>) n)

instance (Monad m, Monoid e) => MonadPlus (ExceptT e m)

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (fmap Right m)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO action = lift (liftIO action)

instance Monad m => MonadError e (ExceptT e m) where
  throwError e = ExceptT (return (Left e))
  catchError m handler = ExceptT $ runExceptT m >>= \result -> case result of
    Left e -> runExceptT (handler e)
    Right x -> return (Right x)

instance MonadError IOError IO where
  throwError e = ioError e
  catchError action handler = catchIOError action handler

instance MonadState s m => MonadState s (ExceptT e m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance MonadReader r m => MonadReader r (ExceptT e m) where
  ask = lift ask
  local f m = mapExceptT (local f) m

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell w = lift (tell w)
  listen m = mapExceptT (fmap (\(result, w) -> fmap (\x -> (x, w)) result) . listen) m
  pass m = mapExceptT (pass . fmap (\result -> (fmap fst result, either (const id) snd result))) m

liftEither :: MonadError e m => Either e a -> m a
liftEither result = either throwError return result

runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

mapExcept :: (Either e a -> Either d b) -> Except e a -> Except d b
mapExcept f m = mapExceptT (fmap f) m

withExcept :: (e -> d) -> Except e a -> Except d a
withExcept f m = withExceptT f m

runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m

mapExceptT :: (m (Either e a) -> n (Either d b)) -> ExceptT e m a -> ExceptT d n b
mapExceptT f m = ExceptT (f (runExceptT m))

withExceptT :: Functor m => (e -> d) -> ExceptT e m a -> ExceptT d m a
withExceptT f m = mapExceptT (fmap (either (Left . f) Right)) m
