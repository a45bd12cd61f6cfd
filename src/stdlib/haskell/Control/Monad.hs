-- Ways of combining actions, which here can only write output.
module Control.Monad
  ( (>>), sequence_, mapM_, forM_, when, unless, replicateM_, zipWithM_, forever
  ) where

import Data.Foldable

when condition action = if condition then action else return ()
unless condition action = if condition then return () else action
replicateM_ n action = sequence_ (replicate n action)
zipWithM_ f xs ys = sequence_ (zipWith f xs ys)
forever action = action >> forever action
