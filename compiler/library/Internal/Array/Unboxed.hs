-- Arrays of bytes, and the types that they can hold.
module Internal.Array.Unboxed (Unboxed, sameBytes#) where

import Base
import Data.Bits
import Internal.Array
import Internal.Ix
import Internal.ST
import Internal.Sized

type Bytes s = State# s -> (# State# s, ByteArray# #)

type ReadInt s = ByteArray# -> Int# -> State# s -> (# State# s, Int# #)

type WriteInt s = ByteArray# -> Int# -> Int# -> State# s -> State# s

foreign import prim "newByteArray#" newBytes# :: Int# -> Bytes s
foreign import prim "cloneByteArray#" cloneBytes# :: ByteArray# -> Bytes s
foreign import prim "sameObject#" sameBytes# :: ByteArray# -> ByteArray# -> Int#
foreign import prim "readIntArray#" read64# :: ReadInt s
foreign import prim "readWord32Array#" read32# :: ReadInt s
foreign import prim "readWord16Array#" read16# :: ReadInt s
foreign import prim "readWord8Array#" read8# :: ReadInt s
foreign import prim "writeIntArray#" write64# :: WriteInt s
foreign import prim "writeWord32Array#" write32# :: WriteInt s
foreign import prim "writeWord16Array#" write16# :: WriteInt s
foreign import prim "writeWord8Array#" write8# :: WriteInt s
foreign import prim "indexWord32Array#" index32# :: ByteArray# -> Int# -> Int#
foreign import prim "indexWord16Array#" index16# :: ByteArray# -> Int# -> Int#
foreign import prim "indexDoubleArray#" indexDouble# :: ByteArray# -> Int# -> Double#
foreign import prim "indexFloatArray#" indexFloat# :: ByteArray# -> Int# -> Float#
foreign import prim "readDoubleArray#" readDouble#
  :: ByteArray# -> Int# -> State# s -> (# State# s, Double# #)
foreign import prim "readFloatArray#" readFloat#
  :: ByteArray# -> Int# -> State# s -> (# State# s, Float# #)
foreign import prim "writeDoubleArray#" writeDouble#
  :: ByteArray# -> Int# -> Double# -> State# s -> State# s
foreign import prim "writeFloatArray#" writeFloat#
  :: ByteArray# -> Int# -> Float# -> State# s -> State# s

class Unboxed e where
  elementBits :: Proxy e -> Int
  fetch :: ByteArray# -> Int# -> e
  load :: ByteArray# -> Int# -> State# s -> (# State# s, e #)
  store :: ByteArray# -> Int# -> e -> State# s -> State# s

instance Unboxed e => IArray UArray e where
  extent (UArray low high _ _) = (low, high)
  elementCount (UArray _ _ count _) = I# count
  withElement (UArray _ _ _ bytes) (I# at) use = use $! fetch bytes at
  blankArray low high count@(I# count#) = ST $ \s -> case bytesFor (Proxy :: Proxy e) count of
    I# size -> case newBytes# size s of (# t, bytes #) -> strictly t (UArray low high count# bytes)
  filledArray low high count x = do
    items <- blankArray low high count
    items <$ forSlots count (\at -> writeSlot items at x)
  cloneArray (UArray low high count bytes) =
    ST (\s -> case cloneBytes# bytes s of (# t, copy #) -> strictly t (UArray low high count copy))
  readSlot items position = ST $ \s -> case (items, position) of
    (UArray _ _ _ bytes, I# at) -> load bytes at s
  writeSlot items position x = mutate $ \s -> case (items, position) of
    (UArray _ _ _ bytes, I# at) -> store bytes at x s
  toStorage = UnboxedStorage
  fromStorage (UnboxedStorage items) = Just items
  fromStorage _ = Nothing

-- In whole words.
bytesFor :: Unboxed e => Proxy e -> Int -> Int
bytesFor element count
  | count > unsafeShiftR maxBound 7 = arrayTooLarge
  | otherwise = (count * elementBits element + 63) `unsafeShiftR` 6 * 8

arrayTooLarge :: a
arrayTooLarge = error "Data.Array.Base.safe_scale: Overflow"

instance (Ix i, Eq e, Unboxed e) => Eq (UArray i e) where
  (==) = sameElements

instance (Ix i, Ord e, Unboxed e) => Ord (UArray i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e, Unboxed e) => Show (UArray i e) where
  showsPrec = showsArray

instance Unboxed Double where
  elementBits _ = 64
  fetch bytes at = D# (indexDouble# bytes at)
  load bytes at s = case readDouble# bytes at s of (# t, x #) -> (# t, D# x #)
  store bytes at (D# x) s = writeDouble# bytes at x s

instance Unboxed Float where
  elementBits _ = 32
  fetch bytes at = F# (indexFloat# bytes at)
  load bytes at s = case readFloat# bytes at s of (# t, x #) -> (# t, F# x #)
  store bytes at (F# x) s = writeFloat# bytes at x s

instance Unboxed Char where
  elementBits _ = 32
  fetch bytes at = C# (chr# (index32# bytes at))
  load bytes at s = case read32# bytes at s of (# t, code #) -> strictly t (C# (chr# code))
  store bytes at (C# c) s = write32# bytes at (ord# c) s

-- One bit each.
instance Unboxed Bool where
  elementBits _ = 1
  fetch bytes at = isTrue# (andI# (indexIntArray# bytes (wordOf at)) (maskOf at))
  load bytes at s = case read64# bytes (wordOf at) s of
    (# t, word #) -> strictly t (isTrue# (andI# word (maskOf at)))
  store bytes at set s = case read64# bytes (wordOf at) s of
    (# t, word #) -> case orI# word (maskOf at) of
      raised -> write64# bytes (wordOf at) (if set then raised else xorI# raised (maskOf at)) t

wordOf, maskOf :: Int# -> Int#
wordOf at = uncheckedIShiftRL# at 6#
maskOf at = uncheckedIShiftL# 1# (andI# at 63#)

-- The integer types differ only in their width, on which these branch.
fetchIntegral :: forall e. (Unboxed e, Num e) => ByteArray# -> Int# -> e
fetchIntegral bytes at = fromIntegral $ case elementBits (Proxy :: Proxy e) of
  8 -> I# (indexBytes# bytes at)
  16 -> I# (index16# bytes at)
  32 -> I# (index32# bytes at)
  _ -> I# (indexIntArray# bytes at)
{-# INLINE fetchIntegral #-}

loadIntegral
  :: forall e s. (Unboxed e, Num e) => ByteArray# -> Int# -> State# s -> (# State# s, e #)
loadIntegral bytes at s = case elementBits (Proxy :: Proxy e) of
  8 -> with read8#
  16 -> with read16#
  32 -> with read32#
  _ -> with read64#
  where
    with :: ReadInt s -> (# State# s, e #)
    with reader = case reader bytes at s of (# t, n #) -> strictly t (fromIntegral (I# n))
    {-# INLINE with #-}
{-# INLINE loadIntegral #-}

storeIntegral
  :: forall e s. (Unboxed e, Integral e) => ByteArray# -> Int# -> e -> State# s -> State# s
storeIntegral bytes at x s = case fromIntegral x of
  I# n -> case elementBits (Proxy :: Proxy e) of
    8 -> write8# bytes at n s
    16 -> write16# bytes at n s
    32 -> write32# bytes at n s
    _ -> write64# bytes at n s
{-# INLINE storeIntegral #-}

instance Unboxed Int where
  { elementBits _ = 64; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Word where
  { elementBits _ = 64; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Int8 where
  { elementBits _ = 8; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Int16 where
  { elementBits _ = 16; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Int32 where
  { elementBits _ = 32; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Int64 where
  { elementBits _ = 64; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Word8 where
  { elementBits _ = 8; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Word16 where
  { elementBits _ = 16; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Word32 where
  { elementBits _ = 32; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }

instance Unboxed Word64 where
  { elementBits _ = 64; fetch = fetchIntegral; load = loadIntegral; store = storeIntegral }
