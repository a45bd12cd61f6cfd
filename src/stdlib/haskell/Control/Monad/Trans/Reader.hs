-- Control.Monad.Reader, with operations for ReaderT alone.
module Control.Monad.Trans.Reader
  ( Reader, runReader, mapReader, withReader, ReaderT (..), mapReaderT, withReaderT, reader, ask,
    asks, local
  ) where

import Control.Monad.Reader hiding (ask, asks, local, reader)

reader, asks :: Monad m => (r -> a) -> ReaderT r m a
reader f = ReaderT (\r -> return (f r))
asks f = reader f

ask :: Monad m => ReaderT r m r
ask = ReaderT (\r -> return r)

local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local f m = withReaderT f m
