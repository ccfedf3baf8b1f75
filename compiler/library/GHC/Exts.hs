module GHC.Exts
  ( module GHC.Prim, Int (..), Word (..), Char (..), Double (..), Float (..), isTrue#, shiftL#
  , shiftRL#, iShiftL#, iShiftRA#, iShiftRL#, unpackCString#, build, inline, lazy, oneShot
  , sortWith, groupWith, the
  ) where

import Base
import Data.Function (on)
import Data.List (groupBy, sortBy)
import GHC.Prim

shiftL#, shiftRL# :: Word# -> Int# -> Word#
shiftL# w by = int2Word# (iShiftL# (word2Int# w) by)
shiftRL# w by = int2Word# (iShiftRL# (word2Int# w) by)

iShiftL#, iShiftRA#, iShiftRL# :: Int# -> Int# -> Int#
iShiftL# n by = if isTrue# (by >=# 64#) then 0# else uncheckedIShiftL# n by
iShiftRA# n by = uncheckedIShiftRA# n (if isTrue# (by >=# 64#) then 63# else by)
iShiftRL# n by = if isTrue# (by >=# 64#) then 0# else uncheckedIShiftRL# n by

unpackCString# :: Addr# -> String
unpackCString# text = unpackString text

inline, lazy :: a -> a
inline x = x
lazy x = x
{-# NOINLINE lazy #-}

oneShot :: (a -> b) -> a -> b
oneShot f = f

sortWith :: Ord k => (a -> k) -> [a] -> [a]
sortWith key = sortBy (compare `on` key)

groupWith :: Ord k => (a -> k) -> [a] -> [[a]]
groupWith key = groupBy ((==) `on` key) . sortWith key

the :: Eq a => [a] -> a
the [] = error "GHC.Exts.the: empty list"
the (x : rest) = if all (== x) rest then x else error "GHC.Exts.the: non-identical list"
