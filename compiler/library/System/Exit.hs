module System.Exit (ExitCode (..), exitWith, exitFailure, exitSuccess, die) where

import Base
import Internal.Process

exitWith :: ExitCode -> IO a
exitWith (ExitFailure 0) = failWith "invalid argument"# "exitWith" "ExitFailure 0" Nothing
exitWith code = throwIO code

exitFailure, exitSuccess :: IO a
exitFailure = throwIO (ExitFailure 1)
exitSuccess = throwIO ExitSuccess

die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure
