-- The interpreter of actions, with exceptions, references, input and files.
module Prelude.IO where

type FilePath = String

-- What is waiting for the result of the current action. Finishing is the end of a runST.
data Frame = Awaiting (a -> IO b) | Following (IO b) | Handling (SomeException -> IO a) | Finishing

-- The enclosing catches, the input, the number of requests made, the number of the next
-- reference and the contents of those before it. Every part is kept evaluated.
data World = World Catches Input Int Int Cells
data Catches = Outside | Inside Catches
-- The number of the next line, and what is unread of the one before. getContents takes it all.
data Input = Input Int String | Taken
-- A trie, in which the bits of a reference's number lead to its contents.
data Cells = NoCells | Cells a Cells Cells

initialWorld :: World
initialWorld = World Outside (Input 0 "") 0 2 (Cells Nothing NoCells NoCells)

-- A calculation shows this as the action put back into its frames, so an equation only pushes a
-- frame, pops one, writes, or hands over to a helper that comes back here.
perform :: [Frame] -> World -> IO a -> b
perform frames world@(World (Inside _) _ _ _ _) action =
  attempt frames world (primTry (prepared action))
perform frames world (Bind action f) = perform (Awaiting f : frames) world action
perform frames world (Then action next) = perform (Following next : frames) world action
perform (Awaiting f : frames) world (Return x) = perform frames world (f x)
perform (Following next : frames) world (Return _) = perform frames world next
perform (Finishing : _) _ (Return x) = primCoerce x
perform [] _ (Return _) = primDone
perform frames world (PutStr s) = primThen (primPutStr s) (perform frames world (Return ()))
perform frames world (PutStrLn s) = primThen (primPutStrLn s) (perform frames world (Return ()))
perform frames world action@GetLine = listening frames (refilled world) action
perform frames world action@GetChar = listening frames (refilled world) action
perform frames world action@IsEOF = listening frames (refilled world) action
perform frames world action = serve frames world action

-- A run waits for its line here, where the action still stands in its frames.
listening :: [Frame] -> World -> IO a -> b
listening frames (World catches input asked next cells) action = case takeInput action input of
  (rest, result) -> resume frames catches rest asked next cells result

-- The same inside a catch, where evaluating the action may have failed.
attempt :: [Frame] -> World -> (Bool, IO a) -> b
attempt frames world (False, failure) = unwind frames world (caught (primCoerce failure))
attempt frames world (_, Bind action f) = perform (Awaiting f : frames) world action
attempt frames world (_, Then action next) = perform (Following next : frames) world action
attempt (Awaiting f : frames) world (_, Return x) = perform frames world (f x)
attempt (Following next : frames) world (_, Return _) = perform frames world next
attempt (Handling _ : frames) world (_, Return x) = perform frames (leaveCatch world) (Return x)
attempt frames world (_, PutStr s) = writeLines frames world s ""
attempt frames world (_, PutStrLn s) = writeLines frames world s "\n"
attempt frames world (_, action) = serve frames world action

-- Evaluates what serve will look at, while a failure can still be caught.
prepared :: IO a -> IO a
prepared action@(ReadRef ref) = ref `seq` action
prepared action@(WriteRef ref _) = ref `seq` action
prepared action = action

-- Each line is evaluated before it is written, so that an endless text still appears.
writeLines :: [Frame] -> World -> String -> String -> b
writeLines frames world s ending = case primTry (pastLine s) of
  (True, Nothing) -> primThen (primPutStr (s ++ ending)) (perform frames world (Return ()))
  (True, Just rest) ->
    primThen (primPutStrLn (takeWhile (/= '\n') s)) (writeLines frames world rest ending)
  (False, failure) -> unwind frames world (caught (primCoerce failure))

pastLine :: String -> Maybe String
pastLine [] = Nothing
pastLine ('\n':rest) = Just rest
pastLine (_:rest) = pastLine rest

leaveCatch :: World -> World
leaveCatch (World (Inside catches) input asked next cells) = World catches input asked next cells

-- The actions that use the world.
serve :: [Frame] -> World -> IO a -> b
serve frames world@(World catches input asked next cells) action = case action of
  ReadRef (IORef n) -> case cellAt n cells of
    Cells x _ _ -> perform frames world (Return x)
  WriteRef (IORef n) x ->
    resume frames catches input asked next (storeAt n x cells) (Return ())
  NewRef x ->
    resume frames catches input asked (next + 1) (storeAt next x cells) (Return (IORef next))
  Catch body handler ->
    resume (Handling handler : frames) (Inside catches) input asked next cells body
  Throw e -> unwind frames world e
  Ask request path text -> case primAsk asked request path text of
    (code, reply) -> resume frames catches input (asked + 1) next cells (Return (code, reply))
  _ -> listening frames (refilled world) action

resume :: [Frame] -> Catches -> Input -> Int -> Int -> Cells -> IO a -> b
resume frames catches !input !asked !next !cells action =
  perform frames (World catches input asked next cells) action

-- Drops frames as far as the nearest handler.
unwind :: [Frame] -> World -> SomeException -> b
unwind (Handling handler : frames) world e = perform frames (leaveCatch world) (handler e)
unwind (_ : frames) world e = unwind frames world e
unwind [] _ e = if fromException e == Just ExitSuccess then primDone else throw e

-- Input

-- Afterwards nothing is unread only at the end of the input.
refilled :: World -> World
refilled (World catches (Input n []) asked next cells) = case primInputLine n of
  [] -> World catches (Input n []) asked next cells
  line -> let later = n + 1 in later `seq` World catches (Input later line) asked next cells
refilled world = world

takeInput :: IO a -> Input -> (Input, IO b)
takeInput action Taken = (Taken, inputFailure action IllegalOperation "handle is semi-closed")
takeInput IsEOF input@(Input _ unread) = (input, primCoerce (Return (null unread)))
takeInput GetContents (Input n unread) = (Taken, primCoerce (Return (unread ++ inputFrom n)))
takeInput action input@(Input _ []) = (input, inputFailure action EOF "")
takeInput GetChar (Input n (c:unread)) = (Input n unread, primCoerce (Return c))
takeInput GetLine (Input n unread) = spelt line `seq` (Input n [], primCoerce (Return line))
  where line = takeWhile (/= '\n') unread

-- Evaluating this evaluates all of the text.
spelt :: String -> Char
spelt text = foldl' (\_ c -> c) ' ' text

inputFrom :: Int -> String
inputFrom n = case primInputLine n of
  [] -> []
  line -> line ++ inputFrom (n + 1)

inputFailure :: IO a -> IOErrorType -> String -> IO b
inputFailure action kind details = ioError (IOError kind (place action) details (Just "<stdin>"))
  where place GetChar = "hGetChar"
        place GetLine = "hGetLine"
        place GetContents = "hGetContents"
        place _ = "hIsEOF"

interact :: (String -> String) -> IO ()
interact f = getContents >>= \input -> putStr (f input)

readLn :: Read a => IO a
readLn = getLine >>= readIO

readIO :: Read a => String -> IO a
readIO s = case readEither s of
  Right x -> return x
  Left problem -> fail ("Prelude.readIO" ++ dropWhile (/= ':') problem)

-- Requests to the outside

-- The name is that of the operation, for the message if it fails.
askOutside :: String -> Request -> FilePath -> String -> IO String
askOutside name request path text =
  spelt path `seq` spelt text `seq` (Ask request path text >>= done)
  where
    done :: (Int, String) -> IO String
    done (0, reply) = return reply
    done (1, _) = refused NoSuchThing "No such file or directory"
    done (2, why) = refused PermissionDenied (if null why then "Permission denied" else why)
    done (_, why) = refused OtherError why
    refused kind details = ioError (IOError kind name details (Just path))

readFile :: FilePath -> IO String
readFile path = askOutside "openFile" ReadFile path ""

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = askOutside "openFile" WriteFile path text >> return ()
appendFile path text = askOutside "openFile" AppendFile path text >> return ()

writeError :: String -> IO ()
writeError text = askOutside "hPutStr" WriteError "" text >> return ()

randomSeed :: IO Int
randomSeed = fmap read (askOutside "randomSeed" Seed "" "")

-- References

instance Eq (IORef a) where
  IORef m == IORef n = m == n

cellAt :: Int -> Cells -> Cells
cellAt 1 cells = cells
cellAt n (Cells _ evens odds) = cellAt (n `div` 2) (if n `mod` 2 == 0 then evens else odds)

storeAt :: Int -> a -> Cells -> Cells
storeAt _ x NoCells = Cells x NoCells NoCells
storeAt 1 x (Cells _ evens odds) = Cells x evens odds
storeAt n x (Cells y evens odds)
  | n `mod` 2 == 0 = let new = storeAt (n `div` 2) x evens in new `seq` Cells y new odds
  | otherwise = let new = storeAt (n `div` 2) x odds in new `seq` Cells y evens new

-- Reserved for the global generator of System.Random.
generatorCell :: IORef (Maybe a)
generatorCell = IORef 1

newIORef :: a -> IO (IORef a)
newIORef = NewRef

readIORef :: IORef a -> IO a
readIORef = ReadRef

writeIORef :: IORef a -> a -> IO ()
writeIORef = WriteRef

-- At run time these are IO and IORef. Their types keep input and output out of runST.
data ST s a
data STRef s a

deriving instance Eq (STRef s a)

instance Functor (ST s) where
  fmap f action = action >>= \x -> return (f x)

instance Applicative (ST s) where
  pure = Return
  mf <*> mx = mf >>= \f -> mx >>= \x -> return (f x)
  (*>) = Then

instance Monad (ST s) where
  (>>=) = Bind
  (>>) = Then
  return = Return

instance MonadFail (ST s) where
  fail message = error message

runST :: ST s a -> a
runST action = perform [Finishing] initialWorld (primCoerce action)

newSTRef :: a -> ST s (STRef s a)
newSTRef = NewRef

readSTRef :: STRef s a -> ST s a
readSTRef = ReadRef

writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef = WriteRef

-- Exceptions

-- The checker fills in exceptionName with the name of the type.
class Show e => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException, exceptionName :: e -> String
  toException e =
    SomeException (Thrown (exceptionName e) (\d -> showsPrec d e) (displayException e) e)
  fromException (SomeException (Thrown name _ _ e)) = ifNamed name (primCoerce e)
  displayException e = show e

ifNamed :: Exception e => String -> e -> Maybe e
ifNamed name e = if exceptionName e == name then Just e else Nothing

instance Show Thrown where
  showsPrec d (Thrown _ shower _ _) s = shower d s

instance Exception Thrown where
  toException e = SomeException e
  fromException (SomeException e) = Just e
  displayException (Thrown _ _ text _) = text

instance Show SomeException where
  showsPrec d (SomeException e) s = showsPrec d e s

instance Exception SomeException where
  toException e = e
  fromException e = Just e
  displayException (SomeException e) = displayException e

throw :: Exception e => e -> a
throw e = primThrow (4 :: Int, show e, toException e)

throwIO :: Exception e => e -> IO a
throwIO e = Throw (toException e)

catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = Catch action (handling handler)

handling :: Exception e => (e -> IO a) -> SomeException -> IO a
handling handler e = maybe (Throw e) handler (fromException e)

-- The exception for a failure of pure code, by its kind.
caught :: (Int, String, SomeException) -> SomeException
caught (4, _, e) = e
caught (1, "Ratio has zero denominator", _) = toException RatioZeroDenominator
caught (1, _, _) = toException DivideByZero
caught (2, message, _) = toException (PatternMatchFail message)
caught (_, message, _) = toException (ErrorCall message)

data ErrorCall = ErrorCall String deriving (Eq, Ord)
data PatternMatchFail = PatternMatchFail String
data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)
data ArithException
  = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)

-- The kind, the operation that failed, the details and the file.
data IOException = IOError IOErrorType String String (Maybe FilePath) deriving Eq
type IOError = IOException
data IOErrorType
  = AlreadyExists | NoSuchThing | ResourceBusy | ResourceExhausted | EOF | IllegalOperation
  | PermissionDenied | UserError | InvalidArgument | OtherError
  deriving (Eq, Ord)

instance Exception ErrorCall
instance Exception PatternMatchFail
instance Exception ExitCode
instance Exception ArithException
instance Exception IOException

instance Show ErrorCall where
  show (ErrorCall message) = message

instance Show PatternMatchFail where
  show (PatternMatchFail message) = message

instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show LossOfPrecision = "loss of precision"
  show DivideByZero = "divide by zero"
  show Denormal = "denormal"
  show RatioZeroDenominator = "Ratio has zero denominator"

instance Show IOErrorType where
  show AlreadyExists = "already exists"
  show NoSuchThing = "does not exist"
  show ResourceBusy = "resource busy"
  show ResourceExhausted = "resource exhausted"
  show EOF = "end of file"
  show IllegalOperation = "illegal operation"
  show PermissionDenied = "permission denied"
  show UserError = "user error"
  show InvalidArgument = "invalid argument"
  show OtherError = "failed"

instance Show IOException where
  show (IOError kind place details path) =
    maybe "" (++ ": ") path ++ (if null place then "" else place ++ ": ") ++ show kind
      ++ (if null details then "" else " (" ++ details ++ ")")

ioError :: IOError -> IO a
ioError e = throwIO e

userError :: String -> IOError
userError details = IOError UserError "" details Nothing

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError action handler = catch action handler

instance MonadFail IO where
  fail message = ioError (userError message)

instance Alternative IO where
  empty = fail "mzero"
  first <|> second = catchIOError first (\_ -> second)

instance MonadPlus IO
