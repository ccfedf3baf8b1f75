-- The IO monad, its errors, and the program's entry.

newtype IO a = IO (State# RealWorld -> (# State# RealWorld, a #))

unIO :: IO a -> State# RealWorld -> (# State# RealWorld, a #)
unIO (IO action) = action

instance Functor IO where
  fmap f action = action >>= \x -> pure (f x)

instance Applicative IO where
  pure x = IO (\s -> (# s, x #))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  liftA2 f first second = first >>= \x -> second >>= \y -> pure (f x y)
  first *> second = first >>= \_ -> second

instance Monad IO where
  action >>= next = IO (\s -> case unIO action s of (# t, x #) -> unIO (next x) t)

instance MonadFail IO where
  fail message = ioError (userError message)

-- A call of the runtime as an action.
effect :: (State# RealWorld -> State# RealWorld) -> IO ()
effect call = IO (\s -> case call s of t -> (# t, () #))
{-# INLINE effect #-}

intEffect :: (State# RealWorld -> (# State# RealWorld, Int# #)) -> IO Int
intEffect call = IO (\s -> case call s of (# t, n #) -> (# t, I# n #))
{-# INLINE intEffect #-}

-- The runtime's text must never change or be freed, because it is unpacked lazily.
textEffect :: (State# RealWorld -> (# State# RealWorld, Addr# #)) -> IO Text
textEffect call = IO (\s -> case call s of (# t, text #) -> (# t, Text text #))
{-# INLINE textEffect #-}

fromText :: Text -> String
fromText (Text text) = unpackString text

unsafePerformIO :: IO a -> a
unsafePerformIO action = case unIO action (newWorld# action) of (# _, x #) -> x

unsafeInterleaveIO :: IO a -> IO a
unsafeInterleaveIO action = IO (\s -> deferred action s)

-- Opaque, or the optimiser would see one token used twice and share the two results.
deferred :: IO a -> State# RealWorld -> (# State# RealWorld, a #)
deferred action s = let result = case unIO action s of (# _, x #) -> x in (# s, result #)
{-# NOINLINE deferred #-}

-- A kind of error is known by its description.
newtype IOErrorType = IOErrorType Text

data IOException = IOError
  { errorHandle :: Maybe Handle
  , errorType :: IOErrorType
  , errorLocation :: String
  , errorDescription :: String
  , errorPath :: Maybe FilePath
  }
  deriving (Eq)

type IOError = IOException

instance Eq IOErrorType where
  IOErrorType (Text a) == IOErrorType (Text b) = sameText a b 0#

instance Show IOErrorType where
  show (IOErrorType description) = fromText description

instance Show IOException where
  show (IOError handle kind location description path) =
    labelled (maybe (maybe [] handleName handle) id path) $ labelled location $
      show kind ++ if listNull description then [] else " (" ++ description ++ ")"
    where
      labelled label rest = if listNull label then rest else label ++ ": " ++ rest

instance Exception IOException

ioError :: IOError -> IO a
ioError = throwIO

userError :: String -> IOError
userError message = IOError Nothing (IOErrorType (Text "user error"#)) [] message Nothing

data ExitCode = ExitSuccess | ExitFailure Int
  deriving (Eq, Ord, Show, Read)

instance Exception ExitCode

foreign import ccall "rt_finish" finish# :: Int# -> State# RealWorld -> State# RealWorld
foreign import ccall "rt_program_name" programName#
  :: State# RealWorld -> (# State# RealWorld, Addr# #)

runMain :: IO a -> IO ()
runMain main = do
  effect (onLoop# (SomeException NonTermination))
  catchAny (main >> finish 0) reportUncaught

-- Flushes every handle and ends the program.
finish :: Int -> IO ()
finish (I# code) = effect (finish# code)

-- Showing the exception may throw another, which is then reported in its place.
reportUncaught :: SomeException -> IO ()
reportUncaught (SomeException e) = catchAny (maybe report exit (cast e)) reportUncaught
  where
    exit ExitSuccess = finish 0
    exit (ExitFailure code) = finish code
    report = do
      Text name <- textEffect programName#
      stageText (unpackOnto name (':' : ' ' : show e))
      effect reportStaged#
      finish 1

foreign import ccall "rt_report_text" reportStaged# :: State# RealWorld -> State# RealWorld
