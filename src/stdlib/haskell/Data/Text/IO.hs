-- Input and output of Text.
module Data.Text.IO
  ( putStr, putStrLn, getLine, getContents, interact, readFile, writeFile, appendFile, hPutStr,
    hPutStrLn, hGetLine, hGetContents
  ) where

import Prelude hiding
  (putStr, putStrLn, getLine, getContents, interact, readFile, writeFile, appendFile)
import Data.Text (Text, pack, unpack)
import qualified System.IO as IO

packed :: IO String -> IO Text
packed input = input >>= \s -> return $! pack s

putStr, putStrLn :: Text -> IO ()
putStr t = IO.putStr (unpack t)
putStrLn t = IO.putStrLn (unpack t)

getLine, getContents :: IO Text
getLine = packed IO.getLine
getContents = packed IO.getContents

interact :: (Text -> Text) -> IO ()
interact f = getContents >>= \t -> putStr (f t)

readFile :: FilePath -> IO Text
readFile path = packed (IO.readFile path)

writeFile, appendFile :: FilePath -> Text -> IO ()
writeFile path t = IO.writeFile path (unpack t)
appendFile path t = IO.appendFile path (unpack t)

hPutStr, hPutStrLn :: IO.Handle -> Text -> IO ()
hPutStr handle t = IO.hPutStr handle (unpack t)
hPutStrLn handle t = IO.hPutStrLn handle (unpack t)

hGetLine, hGetContents :: IO.Handle -> IO Text
hGetLine handle = packed (IO.hGetLine handle)
hGetContents handle = packed (IO.hGetContents handle)
