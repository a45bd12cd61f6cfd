-- The program's arguments. It is shown no environment variables.
module System.Environment (getArgs, getProgName, getEnv, lookupEnv, getEnvironment) where

getArgs :: IO [String]
getArgs = fmap split (askOutside "getArgs" Arguments "" "")
  where split [] = []
        split s = takeWhile (/= '\0') s : split (drop 1 (dropWhile (/= '\0') s))

getProgName :: IO String
getProgName = return "main"

getEnv :: String -> IO String
getEnv name = ioError (IOError NoSuchThing "getEnv" "no environment variable" (Just name))

lookupEnv :: String -> IO (Maybe String)
lookupEnv _ = return Nothing

getEnvironment :: IO [(String, String)]
getEnvironment = return []
