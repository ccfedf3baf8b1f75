{-# LANGUAGE FunctionalDependencies #-}

-- The classes of the package `mtl`, and how they pass through each transformer.
module Internal.MonadClasses
  ( MonadState (..), modify, modify', gets, MonadReader (..), asks, MonadWriter (..), listens
  , censor, MonadError (..), liftEither
  ) where

import Base
import Control.Monad.Trans.Class
import Control.Monad.Trans.Except
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.Reader as Reader
import qualified Control.Monad.Trans.State.Lazy as LazyS
import qualified Control.Monad.Trans.State.Strict as StrictS
import qualified Control.Monad.Trans.Writer.Lazy as LazyW
import qualified Control.Monad.Trans.Writer.Strict as StrictW

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state step = get >>= \s -> let (x, t) = step s in put t >> return x

modify, modify' :: MonadState s m => (s -> s) -> m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: MonadState s m => (s -> a) -> m a
gets f = get >>= \s -> return (f s)

class Monad m => MonadReader r m | m -> r where
  ask :: m r
  local :: (r -> r) -> m a -> m a
  reader :: (r -> a) -> m a
  ask = reader id
  reader f = ask >>= \r -> return (f r)

asks :: MonadReader r m => (r -> a) -> m a
asks = reader

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer ~(x, w) = tell w >> return x
  tell w = writer ((), w)

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f action = fmap (\ ~(x, w) -> (x, f w)) (listen action)

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor f action = pass (fmap (,f) action)

-- `listen` and `pass` for a result that is beside a state, or inside a Maybe or an Either.
listenBeside :: MonadWriter w m => m (a, s) -> m ((a, w), s)
listenBeside action = fmap (\ ~(~(x, s), w) -> ((x, w), s)) (listen action)

passBeside :: MonadWriter w m => m ((a, w -> w), s) -> m (a, s)
passBeside action = pass (fmap (\ ~((x, f), s) -> ((x, s), f)) action)

listenInside :: (MonadWriter w m, Functor t) => m (t a) -> m (t (a, w))
listenInside action = fmap (\(result, w) -> fmap (,w) result) (listen action)

passInside :: (MonadWriter w m, Traversable t) => m (t (a, w -> w)) -> m (t a)
passInside action = pass (fmap (\result -> (fmap fst result, foldr (const . snd) id result)) action)

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

liftEither :: MonadError e m => Either e a -> m a
liftEither = either throwError return

instance MonadReader r ((->) r) where
  ask = id
  local f action = action . f

instance MonadError e (Either e) where
  throwError = Left
  catchError action handler = either handler Right action

instance MonadError IOException IO where
  throwError = ioError
  catchError action handler = action `catchAny` \e -> maybe (throwIO e) handler (fromException e)

instance Monad m => MonadState s (LazyS.StateT s m) where
  get = LazyS.get
  put = LazyS.put
  state = LazyS.state

instance Monad m => MonadState s (StrictS.StateT s m) where
  get = StrictS.get
  put = StrictS.put
  state = StrictS.state

instance (Monoid w, MonadState s m) => MonadState s (LazyW.WriterT w m) where
  { get = lift get; put = lift . put; state = lift . state }

instance (Monoid w, MonadState s m) => MonadState s (StrictW.WriterT w m) where
  { get = lift get; put = lift . put; state = lift . state }

instance MonadState s m => MonadState s (Reader.ReaderT r m) where
  { get = lift get; put = lift . put; state = lift . state }

instance MonadState s m => MonadState s (ExceptT e m) where
  { get = lift get; put = lift . put; state = lift . state }

instance MonadState s m => MonadState s (MaybeT m) where
  { get = lift get; put = lift . put; state = lift . state }

instance MonadReader r m => MonadReader r (LazyS.StateT s m) where
  ask = lift ask
  local = LazyS.mapStateT . local

instance MonadReader r m => MonadReader r (StrictS.StateT s m) where
  ask = lift ask
  local = StrictS.mapStateT . local

instance (Monoid w, MonadReader r m) => MonadReader r (LazyW.WriterT w m) where
  ask = lift ask
  local = LazyW.mapWriterT . local

instance (Monoid w, MonadReader r m) => MonadReader r (StrictW.WriterT w m) where
  ask = lift ask
  local = StrictW.mapWriterT . local

instance Monad m => MonadReader r (Reader.ReaderT r m) where
  ask = Reader.ask
  local = Reader.local

instance MonadReader r m => MonadReader r (ExceptT e m) where
  ask = lift ask
  local = mapExceptT . local

instance MonadReader r m => MonadReader r (MaybeT m) where
  ask = lift ask
  local = mapMaybeT . local

instance MonadWriter w m => MonadWriter w (LazyS.StateT s m) where
  tell = lift . tell
  listen = LazyS.mapStateT listenBeside
  pass = LazyS.mapStateT passBeside

instance MonadWriter w m => MonadWriter w (StrictS.StateT s m) where
  tell = lift . tell
  listen = StrictS.mapStateT listenBeside
  pass = StrictS.mapStateT passBeside

instance (Monoid w, Monad m) => MonadWriter w (LazyW.WriterT w m) where
  tell = LazyW.tell
  listen = LazyW.listen
  pass = LazyW.pass

instance (Monoid w, Monad m) => MonadWriter w (StrictW.WriterT w m) where
  tell = StrictW.tell
  listen = StrictW.listen
  pass = StrictW.pass

instance MonadWriter w m => MonadWriter w (Reader.ReaderT r m) where
  tell = lift . tell
  listen = Reader.mapReaderT listen
  pass = Reader.mapReaderT pass

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell = lift . tell
  listen = mapExceptT listenInside
  pass = mapExceptT passInside

instance MonadWriter w m => MonadWriter w (MaybeT m) where
  tell = lift . tell
  listen = mapMaybeT listenInside
  pass = mapMaybeT passInside

instance MonadError e m => MonadError e (LazyS.StateT s m) where
  throwError = lift . throwError
  catchError (LazyS.StateT action) handler =
    LazyS.StateT (\input -> action input `catchError` \e -> LazyS.runStateT (handler e) input)

instance MonadError e m => MonadError e (StrictS.StateT s m) where
  throwError = lift . throwError
  catchError (StrictS.StateT action) handler =
    StrictS.StateT (\input -> action input `catchError` \e -> StrictS.runStateT (handler e) input)

instance (Monoid w, MonadError e m) => MonadError e (LazyW.WriterT w m) where
  throwError = lift . throwError
  catchError action handler = LazyW.mapWriterT (`catchError` (LazyW.runWriterT . handler)) action

instance (Monoid w, MonadError e m) => MonadError e (StrictW.WriterT w m) where
  throwError = lift . throwError
  catchError action handler =
    StrictW.mapWriterT (`catchError` (StrictW.runWriterT . handler)) action

instance MonadError e m => MonadError e (Reader.ReaderT r m) where
  throwError = lift . throwError
  catchError (Reader.ReaderT action) handler =
    Reader.ReaderT (\input -> action input `catchError` \e -> Reader.runReaderT (handler e) input)

instance Monad m => MonadError e (ExceptT e m) where
  throwError = throwE
  catchError = catchE

instance MonadError e m => MonadError e (MaybeT m) where
  throwError = lift . throwError
  catchError action handler = mapMaybeT (`catchError` (runMaybeT . handler)) action
