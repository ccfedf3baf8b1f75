module GHC.Prim
  ( Int#, Word#, Char#, Addr#, Double#, Float#, State#, RealWorld, realWorld#, seq, dataToTag#
  , (+#), (-#), (*#), (==#), (/=#), (<#), (<=#), (>#), (>=#), negateInt#, quotInt#, remInt#
  , quotRemInt#, andI#, orI#, xorI#, notI#, uncheckedIShiftL#, uncheckedIShiftRA#
  , uncheckedIShiftRL#, mulIntMayOflo#, narrow8Int#, narrow16Int#, narrow32Int#
  , plusWord#, minusWord#, timesWord#, quotWord#, remWord#, eqWord#, neWord#, ltWord#, leWord#
  , gtWord#, geWord#, and#, or#, xor#, not#, uncheckedShiftL#, uncheckedShiftRL#, popCnt#, clz#
  , ctz#, narrow8Word#, narrow16Word#, narrow32Word#
  , ord#, chr#, eqChar#, neChar#, ltChar#, leChar#, gtChar#, geChar#, indexCharOffAddr#
  , int2Word#, word2Int#, int2Double#, word2Double#, double2Int#, int2Float#, float2Int#
  , float2Double#, double2Float#
  , (+##), (-##), (*##), (/##), (**##), (==##), (/=##), (<##), (<=##), (>##), (>=##)
  , negateDouble#, fabsDouble#, sqrtDouble#, expDouble#, logDouble#, sinDouble#, cosDouble#
  , tanDouble#, asinDouble#, acosDouble#, atanDouble#, sinhDouble#, coshDouble#, tanhDouble#
  , plusFloat#, minusFloat#, timesFloat#, divideFloat#, powerFloat#, eqFloat#, neFloat#, ltFloat#
  , leFloat#, gtFloat#, geFloat#, negateFloat#, fabsFloat#, sqrtFloat#, expFloat#, logFloat#
  , sinFloat#, cosFloat#, tanFloat#, asinFloat#, acosFloat#, atanFloat#, sinhFloat#, coshFloat#
  , tanhFloat#, MutVar#, newMutVar#, readMutVar#, writeMutVar#
  ) where

import Base
import Internal.ST

foreign import prim "notI#" notI# :: Int# -> Int#
foreign import prim "narrow8Int#" narrow8Int# :: Int# -> Int#
foreign import prim "narrow16Int#" narrow16Int# :: Int# -> Int#
foreign import prim "narrow32Int#" narrow32Int# :: Int# -> Int#
foreign import prim "/=#" neWord# :: Word# -> Word# -> Int#
foreign import prim "andI#" and# :: Word# -> Word# -> Word#
foreign import prim "orI#" or# :: Word# -> Word# -> Word#
foreign import prim "xorI#" xor# :: Word# -> Word# -> Word#
foreign import prim "notI#" not# :: Word# -> Word#
foreign import prim "uncheckedIShiftL#" uncheckedShiftL# :: Word# -> Int# -> Word#
foreign import prim "uncheckedIShiftRL#" uncheckedShiftRL# :: Word# -> Int# -> Word#
foreign import prim "popCnt#" popCnt# :: Word# -> Word#
foreign import prim "clz#" clz# :: Word# -> Word#
foreign import prim "ctz#" ctz# :: Word# -> Word#
foreign import prim "==#" eqChar# :: Char# -> Char# -> Int#
foreign import prim "/=#" neChar# :: Char# -> Char# -> Int#
foreign import prim "<#" ltChar# :: Char# -> Char# -> Int#
foreign import prim "<=#" leChar# :: Char# -> Char# -> Int#
foreign import prim ">#" gtChar# :: Char# -> Char# -> Int#
foreign import prim ">=#" geChar# :: Char# -> Char# -> Int#
foreign import prim "indexCharOffAddr#" indexCharOffAddr# :: Addr# -> Int# -> Char#
foreign import prim "float2Int#" float2Int# :: Float# -> Int#

gtWord#, geWord# :: Word# -> Word# -> Int#
gtWord# a b = ltWord# b a
geWord# a b = leWord# b a

quotRemInt# :: Int# -> Int# -> (# Int#, Int# #)
quotRemInt# a b = (# quotInt# a b, remInt# a b #)

narrow8Word#, narrow16Word#, narrow32Word# :: Word# -> Word#
narrow8Word# w = and# w (int2Word# 0xff#)
narrow16Word# w = and# w (int2Word# 0xffff#)
narrow32Word# w = and# w (int2Word# 0xffffffff#)
