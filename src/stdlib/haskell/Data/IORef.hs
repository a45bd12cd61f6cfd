-- Variables that IO actions can change.
module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef', atomicModifyIORef,
    atomicModifyIORef', atomicWriteIORef
  ) where

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
modifyIORef' ref f = readIORef ref >>= \x -> writeIORef ref $! f x

-- There is only one thread, so every change is atomic.
atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef ref f = readIORef ref >>= \x -> case f x of
  (new, result) -> writeIORef ref new >> return result
atomicModifyIORef' ref f = readIORef ref >>= \x -> case f x of
  (!new, !result) -> writeIORef ref new >> return result

atomicWriteIORef :: IORef a -> a -> IO ()
atomicWriteIORef = writeIORef
