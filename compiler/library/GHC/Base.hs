module GHC.Base
  ( module GHC.Prim, Int (..), Word (..), Char (..), Double (..), Float (..), IO (..), unIO
  , Bool (..), Ordering (..), Maybe (..), NonEmpty (..), String, Eq (..), Ord (..), Functor (..)
  , Applicative (..), Monad (..), Semigroup (..), Monoid (..), Alternative (..), MonadPlus (..)
  , isTrue#, shiftL#, shiftRL#, iShiftL#, iShiftRA#, iShiftRL#, divInt#, modInt#, unpackCString#
  , build, inline, lazy, oneShot, ord, unsafeChr, quotInt, remInt, divInt, modInt, minInt, maxInt
  , eqString, map, (++), id, const, flip, (.), ($), ($!), (&&), (||), not, otherwise, until
  , asTypeOf, error, undefined, when, join, liftM, liftM2, ap
  ) where

import Base
import Control.Monad
import GHC.Exts
import GHC.Prim
import Internal.Alternative
import Internal.NonEmpty ()

quotInt, remInt, divInt, modInt :: Int -> Int -> Int
quotInt = quot
remInt = rem
divInt = div
modInt = mod

minInt, maxInt :: Int
minInt = minBound
maxInt = maxBound
