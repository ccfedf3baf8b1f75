module Control.Exception
  ( SomeException (..), Exception (..), IOException, ArithException (..), ArrayException (..)
  , AssertionFailed (..), AsyncException (..), NonTermination (..), NoMethodError (..)
  , PatternMatchFail (..), RecConError (..), RecSelError (..), ErrorCall (..), Handler (..)
  , throw, throwIO, ioError, catch, catches, catchJust, handle, handleJust, try, tryJust, evaluate
  , mapException, mask, mask_, uninterruptibleMask_, assert, bracket, bracket_, bracketOnError
  , finally, onException
  ) where

import Base

data ArrayException = IndexOutOfBounds String | UndefinedElement String
  deriving (Eq, Ord)

instance Show ArrayException where
  show e = case e of
    IndexOutOfBounds detail -> "array index out of range" `with` detail
    UndefinedElement detail -> "undefined array element" `with` detail
    where
      with kind detail = if null detail then kind else kind ++ ": " ++ detail

instance Exception ArrayException

newtype AssertionFailed = AssertionFailed String

instance Show AssertionFailed where
  show (AssertionFailed message) = message

instance Exception AssertionFailed

data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt
  deriving (Eq, Ord)

instance Show AsyncException where
  show e = case e of
    StackOverflow -> "stack overflow"
    HeapOverflow -> "heap overflow"
    ThreadKilled -> "thread killed"
    UserInterrupt -> "user interrupt"

instance Exception AsyncException

data Handler a = forall e. Exception e => Handler (e -> IO a)

catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = catchJust Just action handler

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select action handler =
  action `catchAny` \e -> maybe (throwIO e) handler (fromException e >>= select)

catches :: IO a -> [Handler a] -> IO a
catches action handlers = action `catchAny` \e ->
  foldr (\(Handler handler) others -> maybe others handler (fromException e)) (throwIO e) handlers

handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler action = catch action handler

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler action = catchJust select action handler

try :: Exception e => IO a -> IO (Either e a)
try action = tryJust Just action

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select action = catchJust select (fmap Right action) (pure . Left)

evaluate :: a -> IO a
evaluate x = IO (\s -> forceAt x s)

-- Opaque, so that the evaluation keeps its place among the effects around it.
forceAt :: a -> State# RealWorld -> (# State# RealWorld, a #)
forceAt !x s = (# s, x #)
{-# NOINLINE forceAt #-}

mapException :: (Exception e, Exception f) => (e -> f) -> a -> a
mapException convert x = unsafePerformIO (evaluate x `catch` (throwIO . convert))

-- There are no asynchronous exceptions to mask.
mask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask body = body id

mask_, uninterruptibleMask_ :: IO a -> IO a
mask_ = id
uninterruptibleMask_ = id

-- Unchecked, as under `ghc -O`.
assert :: Bool -> a -> a
assert _ x = x

onException, finally :: IO a -> IO b -> IO a
onException action cleanUp = action `catchAny` \e -> cleanUp >> throwIO e
finally action cleanUp = (action `onException` cleanUp) <* cleanUp

bracket, bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \resource -> use resource `finally` release resource
bracketOnError acquire release use =
  acquire >>= \resource -> use resource `onException` release resource

bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ acquire release action = acquire >> (action `finally` release)
