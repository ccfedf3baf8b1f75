module Control.Monad.ST (ST, RealWorld, runST, fixST, stToIO) where

import Base
import Internal.ST
