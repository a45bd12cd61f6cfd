-- Control.Monad.Except, with operations for ExceptT alone.
module Control.Monad.Trans.Except
  ( Except, runExcept, mapExcept, withExcept, ExceptT (..), runExceptT, mapExceptT, withExceptT,
    except, throwE, catchE
  ) where

import Control.Monad.Except

except :: Monad m => Either e a -> ExceptT e m a
except result = ExceptT (return result)

throwE :: Monad m => e -> ExceptT e m a
throwE e = except (Left e)

catchE :: Monad m => ExceptT e m a -> (e -> ExceptT d m a) -> ExceptT d m a
catchE m handler = ExceptT (runExceptT m >>= either (runExceptT . handler) (return . Right))
