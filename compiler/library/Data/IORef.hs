module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef', atomicModifyIORef
  , atomicModifyIORef', atomicWriteIORef
  ) where

import Base
import Internal.ST

newtype IORef a = IORef (STRef RealWorld a)

instance Eq (IORef a) where
  IORef a == IORef b = a == b

newIORef :: a -> IO (IORef a)
newIORef x = IORef <$> stToIO (newSTRef x)

readIORef :: IORef a -> IO a
readIORef (IORef cell) = stToIO (readSTRef cell)

writeIORef, atomicWriteIORef :: IORef a -> a -> IO ()
writeIORef (IORef cell) x = stToIO (writeSTRef cell x)
atomicWriteIORef = writeIORef

modifyIORef, modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef (IORef cell) f = stToIO (modifySTRef cell f)
modifyIORef' (IORef cell) f = stToIO (modifySTRef' cell f)

atomicModifyIORef, atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef reference f = readIORef reference >>= \old -> case f old of
  (new, result) -> writeIORef reference new >> pure result
atomicModifyIORef' reference f = readIORef reference >>= \old -> case f old of
  (!new, result) -> writeIORef reference new >> (pure $! result)
