module System.Environment (getArgs, getProgName, getEnv, lookupEnv, getEnvironment) where

import Base
import Internal.Process

foreign import ccall "rt_argument" argument# :: Int# -> TextCall
foreign import ccall "rt_environment_entry" environmentEntry# :: Int# -> TextCall

getArgs :: IO [String]
getArgs = runtimeStrings argument#

getProgName :: IO String
getProgName = fromText <$> textEffect programName#

getEnvironment :: IO [(String, String)]
getEnvironment = map (fmap (drop 1) . break (== '=')) <$> runtimeStrings environmentEntry#

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = lookup name <$> getEnvironment

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe missing pure
  where
    missing = failWith "does not exist"# "getEnv" "no environment variable" (Just name)
