-- Throwing and catching exceptions.
module Control.Exception
  ( Exception (toException, fromException, displayException), SomeException (..), IOException,
    ArithException (..), ErrorCall (..), PatternMatchFail (..), AssertionFailed (..), throw,
    throwIO, ioError, catch, catchJust, handle, handleJust, try, tryJust, evaluate, mapException,
    assert, onException, finally, bracket, bracket_, bracketOnError, mask_
  ) where

data AssertionFailed = AssertionFailed String

instance Show AssertionFailed where
  show (AssertionFailed message) = message

instance Exception AssertionFailed

assert :: Bool -> a -> a
assert condition x = if condition then x else throw (AssertionFailed "Assertion failed")

evaluate :: a -> IO a
evaluate x = x `seq` return x

handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler action = catch action handler

try :: Exception e => IO a -> IO (Either e a)
try action = catch (fmap Right action) (\e -> return (Left e))

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select action handler = catch action (\e -> maybe (throwIO e) handler (select e))

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler action = catchJust select action handler

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select action = catchJust select (fmap Right action) (\b -> return (Left b))

mapException :: (Exception e, Exception f) => (e -> f) -> a -> a
mapException f x = case primTry x of
  (True, _) -> x
  (False, failure) -> let e = caught failure in maybe (throw e) (throw . f) (fromException e)

onException, finally :: IO a -> IO b -> IO a
onException action tidy = catch action (\e -> tidy >> throwIO (e :: SomeException))
finally action tidy = onException action tidy >>= \x -> tidy >> return x

bracket, bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \x -> use x `finally` release x
bracketOnError acquire release use = acquire >>= \x -> use x `onException` release x

bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ before after action = before >> (action `finally` after)

-- Nothing can interrupt a program, so there is nothing to mask.
mask_ :: IO a -> IO a
mask_ action = action
