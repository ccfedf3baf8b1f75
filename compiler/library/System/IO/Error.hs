module System.IO.Error
  ( IOError, IOErrorType, userError, mkIOError, annotateIOError, ioError, catchIOError
  , tryIOError, modifyIOError, ioeGetErrorType, ioeGetLocation, ioeGetErrorString, ioeGetHandle
  , ioeGetFileName, ioeSetErrorType, ioeSetLocation, ioeSetErrorString, ioeSetHandle
  , ioeSetFileName, isAlreadyExistsError, alreadyExistsErrorType, isDoesNotExistError
  , doesNotExistErrorType, isAlreadyInUseError, alreadyInUseErrorType, isFullError, fullErrorType
  , isEOFError, eofErrorType, isIllegalOperation, illegalOperationErrorType, isPermissionError
  , permissionErrorType, isUserError, userErrorType, isResourceVanishedError
  , resourceVanishedErrorType
  ) where

import Base
import Control.Exception (catch, try)

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind location handle path = IOError handle kind location [] path

annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError e location handle path = e
  { errorLocation = location
  , errorHandle = maybe (errorHandle e) Just handle
  , errorPath = maybe (errorPath e) Just path
  }

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError = catch

tryIOError :: IO a -> IO (Either IOError a)
tryIOError = try

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError change action = action `catch` (ioError . change)

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType = errorType

ioeGetLocation, ioeGetErrorString :: IOError -> String
ioeGetLocation = errorLocation
ioeGetErrorString e = if isUserError e then errorDescription e else show (errorType e)

ioeGetHandle :: IOError -> Maybe Handle
ioeGetHandle = errorHandle

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName e = maybe (handleName <$> errorHandle e) Just (errorPath e)

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType e kind = e {errorType = kind}

ioeSetLocation, ioeSetErrorString, ioeSetFileName :: IOError -> String -> IOError
ioeSetLocation e location = e {errorLocation = location}
ioeSetErrorString e description = e {errorDescription = description}
ioeSetFileName e path = e {errorPath = Just path}

ioeSetHandle :: IOError -> Handle -> IOError
ioeSetHandle e handle = e {errorHandle = Just handle}

alreadyExistsErrorType :: IOErrorType
alreadyExistsErrorType = IOErrorType (Text "already exists"#)

isAlreadyExistsError :: IOError -> Bool
isAlreadyExistsError e = errorType e == alreadyExistsErrorType

doesNotExistErrorType :: IOErrorType
doesNotExistErrorType = IOErrorType (Text "does not exist"#)

isDoesNotExistError :: IOError -> Bool
isDoesNotExistError e = errorType e == doesNotExistErrorType

alreadyInUseErrorType :: IOErrorType
alreadyInUseErrorType = IOErrorType (Text "resource busy"#)

isAlreadyInUseError :: IOError -> Bool
isAlreadyInUseError e = errorType e == alreadyInUseErrorType

fullErrorType :: IOErrorType
fullErrorType = IOErrorType (Text "resource exhausted"#)

isFullError :: IOError -> Bool
isFullError e = errorType e == fullErrorType

eofErrorType :: IOErrorType
eofErrorType = IOErrorType (Text "end of file"#)

isEOFError :: IOError -> Bool
isEOFError e = errorType e == eofErrorType

illegalOperationErrorType :: IOErrorType
illegalOperationErrorType = IOErrorType (Text "illegal operation"#)

isIllegalOperation :: IOError -> Bool
isIllegalOperation e = errorType e == illegalOperationErrorType

permissionErrorType :: IOErrorType
permissionErrorType = IOErrorType (Text "permission denied"#)

isPermissionError :: IOError -> Bool
isPermissionError e = errorType e == permissionErrorType

userErrorType :: IOErrorType
userErrorType = IOErrorType (Text "user error"#)

isUserError :: IOError -> Bool
isUserError e = errorType e == userErrorType

resourceVanishedErrorType :: IOErrorType
resourceVanishedErrorType = IOErrorType (Text "resource vanished"#)

isResourceVanishedError :: IOError -> Bool
isResourceVanishedError e = errorType e == resourceVanishedErrorType
