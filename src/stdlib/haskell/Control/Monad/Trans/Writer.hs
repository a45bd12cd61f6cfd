-- Control.Monad.Writer, with operations for WriterT alone.
module Control.Monad.Trans.Writer
  ( Writer, runWriter, execWriter, mapWriter, WriterT (..), runWriterT, execWriterT, mapWriterT,
    writer, tell, listen, listens, pass, censor
  ) where

import Control.Monad.Writer hiding (censor, listen, listens, pass, tell, writer)

writer :: Monad m => (a, w) -> WriterT w m a
writer pair = WriterT (return pair)

tell :: Monad m => w -> WriterT w m ()
tell w = writer ((), w)

listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen m = listens id m

listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f m = mapWriterT (fmap (\ ~(x, w) -> ((x, f w), w))) m

pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass m = mapWriterT (fmap (\ ~((x, f), w) -> (x, f w))) m

censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor f m = mapWriterT (fmap (\ ~(x, w) -> (x, f w))) m
