module Data.Bits (Bits (..), FiniteBits (..), toIntegralSized) where

import Base

infixl 8 `shift`, `rotate`, `shiftL`, `shiftR`, `rotateL`, `rotateR`
infixl 8 `unsafeShiftL`, `unsafeShiftR`
infixl 7 .&.
infixl 6 `xor`
infixl 5 .|.

foreign import prim "notI#" not# :: Int# -> Int#
foreign import prim "popCnt#" popCount# :: Int# -> Int#
foreign import prim "clz#" leadingZeros# :: Int# -> Int#
foreign import prim "ctz#" trailingZeros# :: Int# -> Int#

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotate, rotateL, rotateR :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  setBit, clearBit, complementBit :: a -> Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x by = if by >= 0 then shiftL x by else shiftR x (negate by)
  shiftL x by = shift x by
  shiftR x by = shift x (negate by)
  unsafeShiftL x by = shiftL x by
  unsafeShiftR x by = shiftR x by
  rotate x by = if by >= 0 then rotateL x by else rotateR x (negate by)
  rotateL x by = rotate x by
  rotateR x by = rotate x (negate by)
  zeroBits = clearBit (bit 0) 0
  setBit x position = x .|. bit position
  clearBit x position = x .&. complement (bit position)
  complementBit x position = x `xor` bit position
  testBit x position = x .&. bit position /= zeroBits
  bitSize x = maybe (error "bitSize is undefined") id (bitSizeMaybe x)

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = zerosAmong x (reverse [0 .. finiteBitSize x - 1])
  countTrailingZeros x = zerosAmong x [0 .. finiteBitSize x - 1]

zerosAmong :: Bits a => a -> [Int] -> Int
zerosAmong x positions = length (takeWhile (not . testBit x) positions)

toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized n = if toInteger converted == toInteger n then Just converted else Nothing
  where
    converted = fromIntegral n

-- The first result is for a count below the width of a word, the second for a larger one.
byCount :: Int -> a -> a -> a
byCount count within beyond
  | count `isBelow` 64 = within
  | otherwise = if count < 0 then overflow else beyond
{-# INLINE byCount #-}

instance Bits Int where
  I# a .&. I# b = I# (andI# a b)
  I# a .|. I# b = I# (orI# a b)
  xor (I# a) (I# b) = I# (xorI# a b)
  complement (I# a) = I# (not# a)
  unsafeShiftL (I# a) (I# by) = I# (uncheckedIShiftL# a by)
  unsafeShiftR (I# a) (I# by) = I# (uncheckedIShiftRA# a by)
  shiftL !n by = byCount by (unsafeShiftL n by) 0
  shiftR n by = unsafeShiftR n (byCount by by 63)
  rotate n by = wordToInt (rotate (intToWord n) by)
  zeroBits = 0
  bit position = shiftL 1 position
  bitSizeMaybe _ = Just 64
  isSigned _ = True
  popCount (I# a) = I# (popCount# a)

instance FiniteBits Int where
  finiteBitSize _ = 64
  countLeadingZeros (I# a) = I# (leadingZeros# a)
  countTrailingZeros (I# a) = I# (trailingZeros# a)

instance Bits Word where
  a .&. b = intToWord (wordToInt a .&. wordToInt b)
  a .|. b = intToWord (wordToInt a .|. wordToInt b)
  xor a b = intToWord (wordToInt a `xor` wordToInt b)
  complement w = intToWord (complement (wordToInt w))
  unsafeShiftL w by = intToWord (unsafeShiftL (wordToInt w) by)
  unsafeShiftR (W# w) (I# by) = W# (int2Word# (uncheckedIShiftRL# (word2Int# w) by))
  shiftL w by = intToWord (shiftL (wordToInt w) by)
  shiftR !w by = byCount by (unsafeShiftR w by) 0
  rotate w by = unsafeShiftL w (by .&. 63) .|. unsafeShiftR w (negate by .&. 63)
  zeroBits = 0
  bit position = shiftL 1 position
  bitSizeMaybe _ = Just 64
  isSigned _ = False
  popCount w = popCount (wordToInt w)

instance FiniteBits Word where
  finiteBitSize _ = 64
  countLeadingZeros w = countLeadingZeros (wordToInt w)
  countTrailingZeros w = countTrailingZeros (wordToInt w)

instance Bits Integer where
  IS a .&. IS b = IS (andI# a b)
  a .&. b = bigOperation BigAnd a b
  IS a .|. IS b = IS (orI# a b)
  a .|. b = bigOperation BigOr a b
  xor (IS a) (IS b) = IS (xorI# a b)
  xor a b = bigOperation BigXor a b
  complement n = -1 - n
  shiftL n by = if by < 0 then overflow else shiftIntegerLeft n by
  shiftR (IS n) by = toInteger (shiftR (I# n) by)
  shiftR n by = if by < 0 then overflow else bigOperation BigShiftRight n (toInteger by)
  rotate = shift
  zeroBits = 0
  bit position = shiftL 1 position
  testBit n position = odd (fromInteger (shiftR n position) :: Int)
  bitSizeMaybe _ = Nothing
  isSigned _ = True
  popCount n
    | n < 0 = negate (popCount (negate n))
    | IS small <- n = popCount (I# small)
    | otherwise = fromInteger (bigOperation BigPopCount n 0)

instance Bits Bool where
  (.&.) = (&&)
  (.|.) = (||)
  xor = (/=)
  complement = not
  shift b by = b && by == 0
  rotate b _ = b
  bit position = position == 0
  bitSizeMaybe _ = Just 1
  isSigned _ = False
  popCount = fromEnum

instance FiniteBits Bool where
  finiteBitSize _ = 1
