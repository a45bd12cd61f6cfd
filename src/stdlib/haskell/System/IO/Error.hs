-- The errors of input and output.
module System.IO.Error
  ( IOError, IOErrorType, ioError, userError, mkIOError, catchIOError, tryIOError, modifyIOError,
    ioeGetErrorType, ioeGetLocation, ioeGetErrorString, ioeGetFileName, ioeSetErrorString,
    ioeSetFileName, isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError,
    isEOFError, isIllegalOperation, isPermissionError, isUserError, alreadyExistsErrorType,
    doesNotExistErrorType, alreadyInUseErrorType, fullErrorType, eofErrorType,
    illegalOperationErrorType, permissionErrorType, userErrorType
  ) where

import System.IO (Handle)

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind place _ path = IOError kind place "" path

tryIOError :: IO a -> IO (Either IOError a)
tryIOError action = catchIOError (fmap Right action) (\e -> return (Left e))

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError f action = catchIOError action (\e -> ioError (f e))

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType (IOError kind _ _ _) = kind

ioeGetLocation, ioeGetErrorString :: IOError -> String
ioeGetLocation (IOError _ place _ _) = place
ioeGetErrorString (IOError kind _ details _) = if kind == UserError then details else show kind

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName (IOError _ _ _ path) = path

ioeSetErrorString, ioeSetFileName :: IOError -> String -> IOError
ioeSetErrorString (IOError kind place _ path) details = IOError kind place details path
ioeSetFileName (IOError kind place details _) path = IOError kind place details (Just path)

isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError, isEOFError,
  isIllegalOperation, isPermissionError, isUserError :: IOError -> Bool
isAlreadyExistsError e = ioeGetErrorType e == AlreadyExists
isDoesNotExistError e = ioeGetErrorType e == NoSuchThing
isAlreadyInUseError e = ioeGetErrorType e == ResourceBusy
isFullError e = ioeGetErrorType e == ResourceExhausted
isEOFError e = ioeGetErrorType e == EOF
isIllegalOperation e = ioeGetErrorType e == IllegalOperation
isPermissionError e = ioeGetErrorType e == PermissionDenied
isUserError e = ioeGetErrorType e == UserError

alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType, eofErrorType,
  illegalOperationErrorType, permissionErrorType, userErrorType :: IOErrorType
alreadyExistsErrorType = AlreadyExists
doesNotExistErrorType = NoSuchThing
alreadyInUseErrorType = ResourceBusy
fullErrorType = ResourceExhausted
eofErrorType = EOF
illegalOperationErrorType = IllegalOperation
permissionErrorType = PermissionDenied
userErrorType = UserError
