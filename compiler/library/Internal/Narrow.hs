-- Integers of a fixed width, each held in an Int. Their instances are written once, for `Narrow w`,
-- and specialising on `w` folds the width away.
module Internal.Narrow (Narrow (..), Width (..), Layout (..), narrow) where

import Base
import Data.Bits
import Internal.Ix

newtype Narrow w = Narrow Int

-- The type's name, its bits, and whether it is signed.
data Layout = Layout Addr# Int# Bool

class Width w where
  layout :: Narrow w -> Layout

widen :: Narrow w -> Int
widen (Narrow n) = n

narrow :: forall w. Width w => Int -> Narrow w
narrow n = case layout (Narrow 0 :: Narrow w) of
  Layout _ bits signed
    | signed -> Narrow (n `unsafeShiftL` (64 - I# bits) `unsafeShiftR` (64 - I# bits))
    | otherwise -> Narrow (n .&. (unsafeShiftL 1 (I# bits) - 1))
{-# INLINE narrow #-}

-- The bits without the copies of the sign.
rawBits :: Width w => Narrow w -> Word
rawBits x = intToWord (widen x) .&. unsafeShiftR maxBound (64 - finiteBitSize x)

instance Eq (Narrow w) where
  Narrow a == Narrow b = a == b

instance Ord (Narrow w) where
  compare (Narrow a) (Narrow b) = compare a b
  Narrow a < Narrow b = a < b
  Narrow a <= Narrow b = a <= b
  Narrow a > Narrow b = a > b
  Narrow a >= Narrow b = a >= b

instance Width w => Bounded (Narrow w) where
  minBound = case layout (Narrow 0 :: Narrow w) of
    Layout _ bits signed -> Narrow (if signed then unsafeShiftL (-1) (I# bits - 1) else 0)
  maxBound = complement minBound

instance Width w => Num (Narrow w) where
  Narrow a + Narrow b = narrow (a + b)
  Narrow a - Narrow b = narrow (a - b)
  Narrow a * Narrow b = narrow (a * b)
  abs (Narrow n) = narrow (abs n)
  signum (Narrow n) = Narrow (signum n)
  fromInteger n = narrow (fromInteger n)
  fromWord w = narrow (wordToInt w)

instance Width w => Real (Narrow w) where
  toRational (Narrow n) = toRational n
  realTo (Narrow n) = realTo n

instance Width w => Integral (Narrow w) where
  quot a b = if isSigned a && b == -1 && a == minBound then overflow else on quot a b
  div a b = if isSigned a && b == -1 && a == minBound then overflow else on div a b
  rem a b = on rem a b
  mod a b = on mod a b
  quotRem a b = withRemainder a b (quot a b)
  divMod a b = withRemainder a b (div a b)
  toInteger (Narrow n) = toInteger n

-- For operations whose result always fits.
on :: (Int -> Int -> Int) -> Narrow w -> Narrow w -> Narrow w
on operation (Narrow a) (Narrow b) = Narrow (operation a b)

instance Width w => Enum (Narrow w) where
  succ x = case layout x of
    Layout name _ _ -> if x == maxBound then noSuccessor ""# name else x + 1
  pred x = case layout x of
    Layout name _ _ -> if x == minBound then noPredecessor ""# name else x - 1
  toEnum n = case layout (Narrow 0 :: Narrow w) of Layout name _ _ -> checkedToEnum name n
  fromEnum = widen
  enumFrom = enumToBound
  enumFromThen = enumThenToBound
  enumFromTo (Narrow first) (Narrow limit) = unsafeCoerce [first .. limit]
  enumFromThenTo (Narrow first) (Narrow second) (Narrow limit) =
    unsafeCoerce [first, second .. limit]

instance Ix (Narrow w) where
  range (Narrow low, Narrow high) = unsafeCoerce [low .. high]
  inRange (low, high) i = low <= i && i <= high
  unsafeIndex (Narrow low, _) (Narrow i) = i - low

instance Width w => Bits (Narrow w) where
  a .&. b = on (.&.) a b
  a .|. b = on (.|.) a b
  xor a b = on xor a b
  complement (Narrow n) = narrow (complement n)
  shiftL (Narrow n) by = narrow (shiftL n by)
  shiftR (Narrow n) by = Narrow (shiftR n by)
  unsafeShiftL (Narrow n) by = narrow (unsafeShiftL n by)
  unsafeShiftR (Narrow n) by = Narrow (unsafeShiftR n by)
  rotate x by =
    fromWord (unsafeShiftL (rawBits x) (wrap by) .|. unsafeShiftR (rawBits x) (wrap (-by)))
    where
      wrap count = count .&. (finiteBitSize x - 1)
  zeroBits = Narrow 0
  bit position = narrow (bit position)
  bitSizeMaybe x = Just (finiteBitSize x)
  isSigned x = case layout x of Layout _ _ signed -> signed
  popCount x = popCount (rawBits x)

instance Width w => FiniteBits (Narrow w) where
  finiteBitSize x = case layout x of Layout _ bits _ -> I# bits
  countLeadingZeros x = countLeadingZeros (rawBits x) - (64 - finiteBitSize x)
  countTrailingZeros x = min (finiteBitSize x) (countTrailingZeros (widen x))
