module System.IO
  ( IO, fixIO, FilePath, Handle, stdin, stdout, stderr, IOMode (..), BufferMode (..), SeekMode (..)
  , withFile, openFile, hClose, readFile, readFile', writeFile, appendFile, hFileSize, hIsEOF, isEOF
  , hSetBuffering, hGetBuffering, hFlush, hSeek, hTell, hIsOpen, hIsClosed, hIsReadable
  , hIsWritable, hIsSeekable, hIsTerminalDevice, hSetEcho, hGetEcho, hGetChar, hGetLine
  , hLookAhead, hGetContents, hGetContents', hPutChar, hPutStr, hPutStrLn, hPrint, interact
  , putChar, putStr, putStrLn, print, getChar, getLine, getContents, getContents', readIO, readLn
  , withBinaryFile, openBinaryFile, hSetBinaryMode, TextEncoding, hSetEncoding, utf8, latin1, char8
  , localeEncoding
  ) where

import Base
import Internal.ST (fixST, ioToST, stToIO)

foreign import ccall "rt_flush" flush# :: Int# -> IntCall
foreign import ccall "rt_at_end" atEnd# :: Int# -> IntCall
foreign import ccall "rt_look_ahead" lookAhead# :: Int# -> IntCall
foreign import ccall "rt_handle_buffering" buffering# :: Int# -> IntCall
foreign import ccall "rt_handle_set_buffering" setBuffering# :: Int# -> Int# -> IntCall
foreign import ccall "rt_handle_set_binary" setBinary# :: Int# -> Int# -> IntCall
foreign import ccall "rt_handle_state" state# :: Int# -> IntCall
foreign import ccall "rt_handle_abilities" abilities# :: Int# -> IntCall
foreign import ccall "rt_handle_echo" echo# :: Int# -> Int# -> IntCall
foreign import ccall "rt_handle_seek" seek# :: Int# -> Int# -> Int# -> IntCall
foreign import ccall "rt_handle_size" size# :: Int# -> IntCall

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int)
  deriving (Eq, Ord, Show, Read)

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd
  deriving (Eq, Ord, Enum, Show)

-- Its name, and whether it has one byte for each character.
data TextEncoding = TextEncoding String Bool

instance Show TextEncoding where
  show (TextEncoding name _) = name

utf8, latin1, char8, localeEncoding :: TextEncoding
utf8 = TextEncoding "UTF-8" False
latin1 = TextEncoding "ISO-8859-1" True
char8 = TextEncoding "char8" True
localeEncoding = utf8

fixIO :: (a -> IO a) -> IO a
fixIO f = stToIO (fixST (ioToST . f))

-- Passes the runtime the position of a constructor.
setting :: Addr# -> (Int# -> Int# -> IntCall) -> Handle -> a -> IO ()
setting location call handle !choice =
  () <$ onHandle location (\h -> call h (dataToTag# choice)) handle

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering = setting "hSetBuffering"# setBuffering#

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering handle =
  ([NoBuffering, LineBuffering, BlockBuffering Nothing] !!)
    <$> onHandle "hGetBuffering"# buffering# handle

hSetBinaryMode, hSetEcho :: Handle -> Bool -> IO ()
hSetBinaryMode = setting "hSetBinaryMode"# setBinary#
hSetEcho = setting "hSetEcho"# echo#

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding handle (TextEncoding _ bytewise) = hSetBinaryMode handle bytewise

hFlush :: Handle -> IO ()
hFlush handle = () <$ onHandle "hFlush"# flush# handle

hIsEOF, hGetEcho, hIsOpen, hIsClosed :: Handle -> IO Bool
hIsEOF handle = (== 1) <$> onHandle "hIsEOF"# atEnd# handle
hGetEcho handle = (== 1) <$> onHandle "hGetEcho"# (\h -> echo# h 2#) handle
hIsOpen handle = (== 0) <$> onHandle "hIsOpen"# state# handle
hIsClosed handle = (== 2) <$> onHandle "hIsClosed"# state# handle

isEOF :: IO Bool
isEOF = hIsEOF stdin

hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice :: Handle -> IO Bool
hIsReadable = hasAbility "hIsReadable"# 1
hIsWritable = hasAbility "hIsWritable"# 2
hIsSeekable = hasAbility "hIsSeekable"# 4
hIsTerminalDevice = hasAbility "hIsTerminalDevice"# 8

hasAbility :: Addr# -> Int -> Handle -> IO Bool
hasAbility location flag handle = odd . (`quot` flag) <$> onHandle location abilities# handle

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek handle mode offset = case fromInteger offset of
  I# distance -> setting "hSeek"# (\h origin -> seek# h origin distance) handle mode

hTell, hFileSize :: Handle -> IO Integer
hTell handle = toInteger <$> onHandle "hGetPosn"# (\h -> seek# h 1# 0#) handle
hFileSize handle = toInteger <$> onHandle "hFileSize"# size# handle

hLookAhead :: Handle -> IO Char
hLookAhead handle = unsafeChr <$> onHandle "hLookAhead"# lookAhead# handle

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hGetContents' :: Handle -> IO String
hGetContents' handle = hGetContents handle >>= \text -> length text `seq` pure text

getContents' :: IO String
getContents' = hGetContents' stdin

readFile' :: FilePath -> IO String
readFile' path = openFile path ReadMode >>= hGetContents'

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile path mode = openFile path mode >>= \handle -> handle <$ hSetBinaryMode handle True

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withBinaryFile path mode use =
  withFile path mode (\handle -> hSetBinaryMode handle True >> use handle)
