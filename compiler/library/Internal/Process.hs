-- Errors that the library makes itself, and lists of strings from the runtime.
module Internal.Process (failWith, runtimeStrings) where

import Base

foreign import prim "retype#" addressBits# :: Addr# -> Int#

failWith :: Addr# -> String -> String -> Maybe FilePath -> IO a
failWith kind location description subject =
  ioError (IOError Nothing (IOErrorType (Text kind)) location description subject)

-- Asks for one after another until the answer is null.
runtimeStrings :: (Int# -> TextCall) -> IO [String]
runtimeStrings entry = go 0
  where
    go :: Int -> IO [String]
    go (I# position) = textEffect (entry position) >>= \(Text text) -> case addressBits# text of
      0# -> pure []
      _ -> (unpackString text :) <$> go (I# position + 1)
