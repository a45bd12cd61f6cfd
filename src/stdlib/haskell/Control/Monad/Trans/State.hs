-- Control.Monad.State, with operations for StateT alone.
module Control.Monad.Trans.State
  ( State, runState, evalState, execState, mapState, withState, StateT (..), evalStateT,
    execStateT, mapStateT, withStateT, state, get, put, modify, modify', gets
  ) where

import Control.Monad.State hiding (get, gets, modify, modify', put, state)

state :: Monad m => (s -> (a, s)) -> StateT s m a
state f = StateT (\s -> return (f s))

get :: Monad m => StateT s m s
get = state (\s -> (s, s))

put :: Monad m => s -> StateT s m ()
put s = state (\_ -> ((), s))

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: Monad m => (s -> a) -> StateT s m a
gets f = state (\s -> (f s, s))
