module Control.Monad.Trans.State.Strict
  ( State, state, runState, evalState, execState, mapState, withState, StateT (..), evalStateT
  , execStateT, mapStateT, withStateT, get, put, modify, modify', gets
  ) where

import Base
import Control.Monad.IO.Class
import Control.Monad.Trans.Class
import Data.Functor.Identity
import Internal.Alternative

newtype StateT s m a = StateT {runStateT :: s -> m (a, s)}

type State s = StateT s Identity

instance Functor m => Functor (StateT s m) where
  fmap f = mapStateT (fmap (\(x, s) -> (f x, s)))

instance Monad m => Applicative (StateT s m) where
  pure x = state (\s -> (x, s))
  function <*> argument = function >>= \f -> argument >>= \x -> pure (f x)
  liftA2 f first second = first >>= \x -> second >>= \y -> pure (f x y)
  (*>) = (>>)

instance Monad m => Monad (StateT s m) where
  action >>= next = StateT (\s -> runStateT action s >>= \(x, t) -> runStateT (next x) t)

instance MonadFail m => MonadFail (StateT s m) where
  fail = lift . fail

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (const mzero)
  first <|> second = StateT (\s -> runStateT first s `mplus` runStateT second s)

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadTrans (StateT s) where
  lift action = StateT (\s -> action >>= \x -> return (x, s))

instance MonadIO m => MonadIO (StateT s m) where
  liftIO = lift . liftIO

state :: Monad m => (s -> (a, s)) -> StateT s m a
state step = StateT (\s -> return (step s))

runState :: State s a -> s -> (a, s)
runState action s = runIdentity (runStateT action s)

evalState :: State s a -> s -> a
evalState action s = fst (runState action s)

execState :: State s a -> s -> s
execState action s = snd (runState action s)

evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT action s = runStateT action s >>= \(x, _) -> return x

execStateT :: Monad m => StateT s m a -> s -> m s
execStateT action s = runStateT action s >>= \(_, t) -> return t

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f = mapStateT (fmap f)

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f action = StateT (\s -> f (runStateT action s))

withState :: (s -> s) -> State s a -> State s a
withState = withStateT

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f action = StateT (runStateT action . f)

get :: Monad m => StateT s m s
get = state (\s -> (s, s))

put :: Monad m => s -> StateT s m ()
put s = state (\_ -> ((), s))

modify, modify' :: Monad m => (s -> s) -> StateT s m ()
modify f = state (\s -> ((), f s))
modify' f = get >>= \s -> put $! f s

gets :: Monad m => (s -> a) -> StateT s m a
gets f = state (\s -> (f s, s))
