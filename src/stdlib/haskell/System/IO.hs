-- Handles. A file is read whole when it is opened, and each write is appended at once, so there
-- is nothing to buffer.
module System.IO
  ( IO, FilePath, Handle, IOMode (..), BufferMode (..), TextEncoding, stdin, stdout, stderr,
    openFile, withFile, hClose, hIsEOF, isEOF, hGetChar, hGetLine, hGetContents, hGetContents',
    hPutChar, hPutStr, hPutStrLn, hPrint, hFlush, hSetBuffering, hGetBuffering, hSetEcho, hGetEcho,
    hSetEncoding, utf8, putChar, putStr, putStrLn, print, getChar, getLine, getContents,
    getContents', interact, readIO, readLn, readFile, readFile', writeFile, appendFile
  ) where

import Control.Exception (bracket)

data Handle = Stdin | Stdout | Stderr | FileHandle FilePath (IORef FileState) deriving Eq
data FileState = Reading String | Writing | Closed String
data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum)
data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)
  deriving (Eq, Ord, Show, Read)
data TextEncoding = Utf8

instance Show Handle where
  show (FileHandle path _) = "{handle: " ++ path ++ "}"
  show handle = handleName handle

handleName :: Handle -> String
handleName Stdin = "<stdin>"
handleName Stdout = "<stdout>"
handleName Stderr = "<stderr>"
handleName (FileHandle path _) = path

stdin, stdout, stderr :: Handle
stdin = Stdin
stdout = Stdout
stderr = Stderr

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = fmap (FileHandle path) (open mode >>= newIORef)
  where
    open ReadMode = fmap Reading (readFile path)
    open WriteMode = writeFile path "" >> return Writing
    open AppendMode = appendFile path "" >> return Writing
    open ReadWriteMode =
      ioError (IOError IllegalOperation "openFile" "this library has no ReadWriteMode" (Just path))

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = bracket (openFile path mode) hClose use

hClose :: Handle -> IO ()
hClose (FileHandle _ state) = writeIORef state (Closed "handle is closed")
hClose _ = return ()

illegal :: String -> Handle -> String -> IO a
illegal name handle why = ioError (IOError IllegalOperation name why (Just (handleName handle)))

-- Reading

-- Gives `use` the unread text of a file, and its state to change.
reading :: String -> Handle -> (IORef FileState -> String -> IO a) -> IO a
reading name handle@(FileHandle _ state) use = readIORef state >>= \now -> case now of
  Reading text -> use state text
  Writing -> illegal name handle "handle is not open for reading"
  Closed why -> illegal name handle why
reading name handle _ = illegal name handle "handle is not open for reading"

-- Takes a piece off a text that must not be at its end.
readPiece :: String -> Handle -> (String -> (a, String)) -> IO a
readPiece name handle split = reading name handle next
  where next _ [] = ioError (IOError EOF name "" (Just (handleName handle)))
        next state text = case split text of
          (piece, rest) -> writeIORef state (Reading rest) >> return piece

isEOF :: IO Bool
isEOF = IsEOF

hIsEOF :: Handle -> IO Bool
hIsEOF Stdin = isEOF
hIsEOF handle = reading "hIsEOF" handle (\_ text -> return (null text))

hGetChar :: Handle -> IO Char
hGetChar Stdin = getChar
hGetChar handle = readPiece "hGetChar" handle (\(c:rest) -> (c, rest))

hGetLine, hGetContents, hGetContents' :: Handle -> IO String
hGetLine Stdin = getLine
hGetLine handle =
  readPiece "hGetLine" handle (\s -> (takeWhile (/= '\n') s, drop 1 (dropWhile (/= '\n') s)))
hGetContents Stdin = getContents
hGetContents handle = reading "hGetContents" handle rest
  where rest state text = writeIORef state (Closed "handle is semi-closed") >> return text
hGetContents' handle = hGetContents handle >>= \text -> length text `seq` return text

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' = readFile

-- Writing

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr Stdout text = putStr text
hPutStr Stderr text = writeError text
hPutStr Stdin _ = illegal "hPutStr" Stdin "handle is not open for writing"
hPutStr handle@(FileHandle path state) text = readIORef state >>= \now -> case now of
  Writing -> appendFile path text
  Reading _ -> illegal "hPutStr" handle "handle is not open for writing"
  Closed why -> illegal "hPutStr" handle why
hPutStrLn Stdout text = putStrLn text
hPutStrLn handle text = hPutStr handle (text ++ "\n")

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

-- Settings, which change nothing

hFlush :: Handle -> IO ()
hFlush _ = return ()

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering _ = return NoBuffering

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho _ _ = return ()

hGetEcho :: Handle -> IO Bool
hGetEcho _ = return False

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding _ _ = return ()

utf8 :: TextEncoding
utf8 = Utf8
