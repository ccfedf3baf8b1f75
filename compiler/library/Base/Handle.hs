-- Text input and output. Buffers and encodings are in runtime/services; a call that fails gives
-- minus one and leaves the reason for `runtimeError`.

data Handle = Handle Int#

type FilePath = String

instance Eq Handle where
  Handle a == Handle b = isTrue# (a ==# b)

instance Show Handle where
  show handle = "{handle: " ++ handleName handle ++ "}"

stdin, stdout, stderr :: Handle
stdin = Handle 0#
stdout = Handle 1#
stderr = Handle 2#

type IntCall = State# RealWorld -> (# State# RealWorld, Int# #)

type TextCall = State# RealWorld -> (# State# RealWorld, Addr# #)

foreign import ccall "rt_handle_name" handleName# :: Int# -> Addr#
foreign import ccall "rt_error_kind" errorKind# :: TextCall
foreign import ccall "rt_error_description" errorDescription# :: TextCall
foreign import ccall "rt_text_clear" clearText# :: State# RealWorld -> State# RealWorld
foreign import ccall "rt_text_add" addText# :: Char# -> State# RealWorld -> State# RealWorld
foreign import ccall "rt_text_at" textAt# :: Int# -> IntCall
foreign import ccall "rt_open" open# :: Int# -> IntCall
foreign import ccall "rt_close" close# :: Int# -> IntCall
foreign import ccall "rt_put_begin" beginPut# :: Int# -> IntCall
foreign import ccall "rt_put" put# :: Int# -> Int# -> Int# -> Char# -> IntCall
foreign import ccall "rt_put_end" endPut# :: Int# -> Int# -> Int# -> Int# -> IntCall
foreign import ccall "rt_get_char" getChar# :: Int# -> IntCall
foreign import ccall "rt_get_line" getLine# :: Int# -> IntCall
foreign import ccall "rt_get_contents" beginContents# :: Int# -> IntCall
foreign import ccall "rt_get_chunk" getChunk# :: Int# -> IntCall

handleName :: Handle -> String
handleName (Handle h) = unpackString (handleName# h)

runtimeError :: Addr# -> Maybe Handle -> Maybe FilePath -> IO a
runtimeError location handle path = do
  kind <- textEffect errorKind#
  description <- textEffect errorDescription#
  ioError (IOError handle (IOErrorType kind) (unpackString location) (fromText description) path)

handleError :: Addr# -> Int# -> IO a
handleError location h = runtimeError location (Just (Handle h)) Nothing

onHandle :: Addr# -> (Int# -> IntCall) -> Handle -> IO Int
onHandle location call (Handle h) = do
  result <- intEffect (call h)
  if result < 0 then handleError location h else pure result
{-# INLINE onHandle #-}

-- Hands a string to the runtime. It is evaluated first, because that may do I/O of its own.
stageText :: String -> IO ()
stageText text = IO (\s -> case listFoldr seq () text of () -> unIO stage s)
  where
    stage = effect clearText# >> mapM_ (\(C# c) -> effect (addText# c)) text

-- The first `count` characters of the runtime's text, in front of `rest`.
takeStaged :: Int -> String -> IO String
takeStaged (I# count) rest = IO (\s -> go count rest s)
  where
    go :: Int# -> String -> State# RealWorld -> (# State# RealWorld, String #)
    go 0# done s = (# s, done #)
    go left done s = case textAt# (left -# 1#) s of
      (# t, code #) -> go (left -# 1#) (C# (chr# code) : done) t

-- The last operand is 1 to end the line. The runtime collects characters from position `start`
-- and commits them in batches.
putText :: Handle -> String -> Int# -> IO ()
putText handle text newline = IO $ \s0 -> case handle of
  Handle h -> case beginPut# h s0 of
    (# s1, start #) ->
      let go :: String -> Int# -> State# RealWorld -> (# State# RealWorld, () #)
          go _ -1# s = unIO (handleError "hPutStr"# h) s
          go (C# c : rest) at s = case put# h start at c s of (# t, next #) -> go rest next t
          go [] at s = case endPut# h start at newline s of
            (# t, -1# #) -> go [] -1# t
            (# t, _ #) -> (# t, () #)
       in go text start s1

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr handle text = putText handle text 0#
hPutStrLn handle text = putText handle text 1#

putStr, putStrLn :: String -> IO ()
putStr text = hPutStr stdout text
putStrLn text = hPutStrLn stdout text

foreign import ccall "rt_put_char" putChar# :: Int# -> Char# -> IntCall

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = IO $ \s -> case c of
  C# c# -> unIO (() <$ onHandle "hPutChar"# (\h -> putChar# h c#) handle) s

putChar :: Char -> IO ()
putChar c = hPutChar stdout c

print :: Show a => a -> IO ()
print x = putStrLn (show x)

hGetChar :: Handle -> IO Char
hGetChar handle = onHandle "hGetChar"# getChar# handle >>= \code -> pure $! unsafeChr code

hGetLine, hGetContents, remainingContents :: Handle -> IO String
hGetLine handle = onHandle "hGetLine"# getLine# handle >>= \count -> takeStaged count []
hGetContents handle = onHandle "hGetContents"# beginContents# handle >> remainingContents handle
remainingContents handle = unsafeInterleaveIO $ do
  count <- onHandle "hGetContents"# getChunk# handle
  if count == 0 then pure [] else remainingContents handle >>= takeStaged count

getChar :: IO Char
getChar = hGetChar stdin

getLine, getContents :: IO String
getLine = hGetLine stdin
getContents = hGetContents stdin

interact :: (String -> String) -> IO ()
interact respond = getContents >>= \input -> putStr (respond input)

readIO :: Read a => String -> IO a
readIO text = case completeParses (reads text) of
  [x] -> pure x
  [] -> fail "Prelude.readIO: no parse"
  _ -> fail "Prelude.readIO: ambiguous parse"

readLn :: Read a => IO a
readLn = getLine >>= readIO

-- In the order of `enum mode` in runtime/services/handle.c.
data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode
  deriving (Eq, Ord, Enum, Show, Read)

openFile :: FilePath -> IOMode -> IO Handle
openFile path !mode = do
  stageText path
  opened@(I# h) <- intEffect (open# (dataToTag# mode))
  if opened < 0 then runtimeError "openFile"# Nothing (Just path) else pure (Handle h)

hClose :: Handle -> IO ()
hClose handle = () <$ onHandle "hClose"# close# handle

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  handle <- openFile path mode
  result <- use handle `catchAny` \e -> hClose handle >> throwIO e
  result <$ hClose handle

readFile :: FilePath -> IO String
readFile path = openFile path ReadMode >>= hGetContents

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = withFile path WriteMode (\handle -> hPutStr handle text)
appendFile path text = withFile path AppendMode (\handle -> hPutStr handle text)
