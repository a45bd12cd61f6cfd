-- Computations that read and change a state.
module Control.Monad.State
  ( MonadState (..), modify, modify', gets, State, runState, evalState, execState, mapState,
    withState, StateT (..), evalStateT, execStateT, mapStateT, withStateT, MonadTrans (..),
    MonadIO (..), module Control.Monad
  ) where

import Control.Monad
import Control.Monad.Classes
import Data.Functor.Identity

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }
type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\s -> fmap (\ ~(x, t) -> (f x, t)) (runStateT m s))

instance Monad m => Applicative (StateT s m) where
  pure x = StateT (\s -> return (x, s))
  mf <*> mx = mf >>= \f -> fmap f mx
  m *> n = m >>= \_ -> n

instance Monad m => Monad (StateT s m) where
  m >>= f = StateT (\s -> runStateT m s >>= \r -> let (x, t) = r in runStateT (f x) t)

instance MonadFail m => MonadFail (StateT s m) where
  fail message = StateT (\_ -> fail message)

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (\_ -> mzero)
  m <|> n = StateT (\s -> runStateT m s `mplus` runStateT n s)

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadTrans (StateT s) where
  lift m = StateT (\s -> m >>= \x -> return (x, s))

instance MonadIO m => MonadIO (StateT s m) where
  liftIO action = lift (liftIO action)

instance Monad m => MonadState s (StateT s m) where
  get = StateT (\s -> return (s, s))
  put s = StateT (\_ -> return ((), s))
  state f = StateT (\s -> return (f s))

instance MonadReader r m => MonadReader r (StateT s m) where
  ask = lift ask
  local f m = mapStateT (local f) m

instance MonadWriter w m => MonadWriter w (StateT s m) where
  tell w = lift (tell w)
  listen m = mapStateT (fmap (\ ~((x, s), w) -> ((x, w), s)) . listen) m
  pass m = mapStateT (pass . fmap (\ ~((x, f), s) -> ((x, s), f))) m

instance MonadError e m => MonadError e (StateT s m) where
  throwError e = lift (throwError e)
  catchError m handler = StateT (\s -> catchError (runStateT m s) (\e -> runStateT (handler e) s))

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

runState :: State s a -> s -> (a, s)
runState m s = runIdentity (runStateT m s)

evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

execState :: State s a -> s -> s
execState m s = snd (runState m s)

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f m = mapStateT (fmap f) m

withState :: (s -> s) -> State s a -> State s a
withState f m = withStateT f m

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = fmap fst (runStateT m s)

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = fmap snd (runStateT m s)

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT (\s -> f (runStateT m s))

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f m = StateT (\s -> runStateT m (f s))
