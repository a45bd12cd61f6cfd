-- Ending the program early, by an exception.
module System.Exit (ExitCode (..), exitWith, exitSuccess, exitFailure, die) where

exitWith :: ExitCode -> IO a
exitWith (ExitFailure 0) = ioError (IOError InvalidArgument "exitWith" "invalid argument" Nothing)
exitWith code = throwIO code

exitSuccess, exitFailure :: IO a
exitSuccess = exitWith ExitSuccess
exitFailure = exitWith (ExitFailure 1)

die :: String -> IO a
die message = writeError (message ++ "\n") >> exitFailure
