-- Computations that add to a log.
module Control.Monad.Writer
  ( MonadWriter (..), listens, censor, Writer, runWriter, execWriter, mapWriter, WriterT (..),
    runWriterT, execWriterT, mapWriterT, MonadTrans (..), MonadIO (..), module Control.Monad,
    module Data.Monoid
  ) where

import Control.Monad
import Control.Monad.Classes
import Data.Functor.Identity
import Data.Monoid

newtype WriterT w m a = WriterT (m (a, w))
type Writer w = WriterT w Identity

instance (Show w, Show a) => Show (WriterT w Identity a) where
  showsPrec d (WriterT m) = showParen (d > 10) (showString "WriterT " . showsPrec 11 m)

instance (Eq w, Eq a) => Eq (WriterT w Identity a) where
  WriterT m == WriterT n = m == n

instance Functor m => Functor (WriterT w m) where
  fmap f m = WriterT (fmap (\ ~(x, w) -> (f x, w)) (runWriterT m))

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x = WriterT (pure (x, mempty))
  mf <*> mx = WriterT (liftA2 (\ ~(f, v) ~(x, w) -> (f x, v <> w)) (runWriterT mf) (runWriterT mx))

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= f = WriterT $ do
    earlier <- runWriterT m
    let (x, v) = earlier
    later <- runWriterT (f x)
    let (y, w) = later
    return (y, v <> w)

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail message = WriterT (fail message)

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  m <|> n = WriterT (runWriterT m <|> runWriterT n)

instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m)

instance Monoid w => MonadTrans (WriterT w) where
  lift m = WriterT (m >>= \x -> return (x, mempty))

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO action = lift (liftIO action)

instance (Monoid w, Monad m) => MonadWriter w (WriterT w m) where
  writer pair = WriterT (return pair)
  tell w = WriterT (return ((), w))
  listen m = mapWriterT (fmap (\ ~(x, w) -> ((x, w), w))) m
  pass m = mapWriterT (fmap (\ ~((x, f), w) -> (x, f w))) m

instance (Monoid w, MonadState s m) => MonadState s (WriterT w m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance (Monoid w, MonadReader r m) => MonadReader r (WriterT w m) where
  ask = lift ask
  local f m = mapWriterT (local f) m

instance (Monoid w, MonadError e m) => MonadError e (WriterT w m) where
  throwError e = lift (throwError e)
  catchError m handler = WriterT (catchError (runWriterT m) (runWriterT . handler))

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f m = fmap (\ ~(x, w) -> (x, f w)) (listen m)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor f m = pass (fmap (\x -> (x, f)) m)

runWriter :: Writer w a -> (a, w)
runWriter m = runIdentity (runWriterT m)

execWriter :: Writer w a -> w
execWriter m = snd (runWriter m)

mapWriter :: ((a, w) -> (b, v)) -> Writer w a -> Writer v b
mapWriter f m = mapWriterT (fmap f) m

runWriterT :: WriterT w m a -> m (a, w)
runWriterT (WriterT m) = m

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = fmap snd (runWriterT m)

mapWriterT :: (m (a, w) -> n (b, v)) -> WriterT w m a -> WriterT v n b
mapWriterT f m = WriterT (f (runWriterT m))
