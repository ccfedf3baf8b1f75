module Control.Monad.Reader
  ( MonadReader (..), asks, module Control.Monad.Trans.Reader, module Control.Monad
  , module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.Reader hiding (ask, asks, local, reader)
import Internal.MonadClasses
