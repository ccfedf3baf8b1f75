module Control.Monad.State.Strict
  ( MonadState (..), modify, modify', gets, module Control.Monad.Trans.State.Strict
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Trans.State.Strict hiding (get, gets, modify, modify', put, state)
import Internal.MonadClasses
