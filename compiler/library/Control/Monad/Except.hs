module Control.Monad.Except
  ( MonadError (..), liftEither, module Control.Monad.Trans.Except, module Control.Monad
  , module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.Except hiding (catchE, except, throwE)
import Internal.MonadClasses
