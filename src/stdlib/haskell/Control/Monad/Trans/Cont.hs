-- Computations that are given the rest of the program, as a function.
module Control.Monad.Trans.Cont
  ( Cont, cont, runCont, evalCont, ContT (..), evalContT, mapContT, withContT, callCC, reset, shift
  ) where

import Control.Monad.Classes
import Data.Functor.Identity

newtype ContT r m a = ContT { runContT :: (a -> m r) -> m r }
type Cont r = ContT r Identity

instance Functor (ContT r m) where
  fmap f m = ContT (\rest -> runContT m (rest . f))

instance Applicative (ContT r m) where
  pure x = ContT (\rest -> rest x)
  mf <*> mx = mf >>= \f -> fmap f mx

instance Monad (ContT r m) where
  m >>= f = ContT (\rest -> runContT m (\x -> runContT (f x) rest))

instance MonadFail m => MonadFail (ContT r m) where
  fail message = ContT (\_ -> fail message)

instance MonadTrans (ContT r) where
  lift m = ContT (\rest -> m >>= rest)

instance MonadIO m => MonadIO (ContT r m) where
  liftIO action = lift (liftIO action)

cont :: ((a -> r) -> r) -> Cont r a
cont f = ContT (\rest -> Identity (f (runIdentity . rest)))

runCont :: Cont r a -> (a -> r) -> r
runCont m rest = runIdentity (runContT m (Identity . rest))

evalCont :: Cont r r -> r
evalCont m = runCont m id

evalContT :: Monad m => ContT r m r -> m r
evalContT m = runContT m return

mapContT :: (m r -> m r) -> ContT r m a -> ContT r m a
mapContT f m = ContT (\rest -> f (runContT m rest))

withContT :: ((b -> m r) -> a -> m r) -> ContT r m a -> ContT r m b
withContT f m = ContT (\rest -> runContT m (f rest))

callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC f = ContT (\rest -> runContT (f (\x -> ContT (\_ -> rest x))) rest)

reset :: Cont r r -> Cont s r
reset m = return (evalCont m)

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift f = cont (\rest -> evalCont (f rest))
