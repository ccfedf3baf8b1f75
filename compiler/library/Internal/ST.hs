-- The ST monad and references. An IORef is an STRef in the real world.
module Internal.ST where

import Base

foreign import prim "newMutVar#" newMutVar# :: a -> State# s -> (# State# s, MutVar# s a #)
foreign import prim "readMutVar#" readMutVar# :: MutVar# s a -> State# s -> (# State# s, a #)
foreign import prim "writeMutVar#" writeMutVar# :: MutVar# s a -> a -> State# s -> State# s
foreign import prim "sameObject#" sameMutVar# :: MutVar# s a -> MutVar# s a -> Int#

newtype ST s a = ST (State# s -> (# State# s, a #))

unST :: ST s a -> State# s -> (# State# s, a #)
unST (ST action) = action

-- ST and IO are the same thing underneath, so they share their instances' code.
unsafeSTToIO :: ST s a -> IO a
unsafeSTToIO action = unsafeCoerce action

unsafeIOToST :: IO a -> ST s a
unsafeIOToST action = unsafeCoerce action

stToIO :: ST RealWorld a -> IO a
stToIO (ST action) = IO action

ioToST :: IO a -> ST RealWorld a
ioToST (IO action) = ST action

instance Functor (ST s) where
  fmap f action = unsafeIOToST (fmap f (unsafeSTToIO action))

instance Applicative (ST s) where
  pure x = ST (\s -> (# s, x #))
  function <*> argument = liftA2 id function argument
  liftA2 f first second = unsafeIOToST (liftA2 f (unsafeSTToIO first) (unsafeSTToIO second))
  (*>) = (>>)

instance Monad (ST s) where
  action >>= next = ST (\s -> case unST action s of (# t, x #) -> unST (next x) t)

instance MonadFail (ST s) where
  fail message = error message

runST :: (forall s. ST s a) -> a
runST action = unsafePerformIO (stToIO action)

-- A change of state as an action.
mutate :: (State# s -> State# s) -> ST s ()
mutate change = ST (\s -> case change s of t -> (# t, () #))
{-# INLINE mutate #-}

unsafeInterleaveST :: ST s a -> ST s a
unsafeInterleaveST action = unsafeIOToST (unsafeInterleaveIO (unsafeSTToIO action))

fixST :: (a -> ST s a) -> ST s a
fixST f = do
  cell <- newSTRef (throw NonTermination)
  result <- unsafeInterleaveST (readSTRef cell) >>= f
  result <$ writeSTRef cell result

data STRef s a = STRef (MutVar# s a)

instance Eq (STRef s a) where
  STRef a == STRef b = isTrue# (sameMutVar# a b)

newSTRef :: a -> ST s (STRef s a)
newSTRef x = ST (\s -> case newMutVar# x s of (# t, cell #) -> (# t, STRef cell #))

readSTRef :: STRef s a -> ST s a
readSTRef reference = ST (\s -> case reference of STRef cell -> readMutVar# cell s)

writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef reference x = mutate (\s -> case reference of STRef cell -> writeMutVar# cell x s)

modifySTRef, modifySTRef' :: STRef s a -> (a -> a) -> ST s ()
modifySTRef reference f = readSTRef reference >>= \x -> writeSTRef reference (f x)
modifySTRef' reference f = readSTRef reference >>= \x -> writeSTRef reference $! f x
