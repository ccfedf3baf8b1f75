module Control.Monad.Fix (MonadFix (..), fix) where

import Base
import Data.Function (fix)
import Data.Functor.Identity
import Data.Maybe (fromMaybe)
import Internal.ST

class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

instance MonadFix Identity where
  mfix f = fix (f . runIdentity)

instance MonadFix Maybe where
  mfix f = fix (f . fromMaybe (error "mfix Maybe: Nothing"))

instance MonadFix (Either e) where
  mfix f = fix (f . either (\_ -> error "mfix Either: Left") id)

instance MonadFix [] where
  mfix f = if null first then [] else head first : mfix (tail . f)
    where
      first = f (head first)

instance MonadFix IO where
  mfix f = stToIO (fixST (ioToST . f))

instance MonadFix (ST s) where
  mfix = fixST
