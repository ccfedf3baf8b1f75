{-# LANGUAGE GeneralizedNewtypeDeriving #-}

-- The types of Data.Int and Data.Word.
module Internal.Sized
  ( Int8 (..), Int16 (..), Int32 (..), Int64 (..), Word8 (..), Word16 (..), Word32 (..), Word64 (..)
  ) where

import Base
import Data.Bits
import Internal.Ix
import Internal.Narrow

newtype Int8 = Int8 (Narrow Int8)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int8 where
  layout _ = Layout "Int8"# 8# True

instance Show Int8 where
  showsPrec = showsIntegral

instance Read Int8 where
  readsPrec = readsIntegral

newtype Int16 = Int16 (Narrow Int16)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int16 where
  layout _ = Layout "Int16"# 16# True

instance Show Int16 where
  showsPrec = showsIntegral

instance Read Int16 where
  readsPrec = readsIntegral

newtype Int32 = Int32 (Narrow Int32)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int32 where
  layout _ = Layout "Int32"# 32# True

instance Show Int32 where
  showsPrec = showsIntegral

instance Read Int32 where
  readsPrec = readsIntegral

newtype Int64 = Int64 (Narrow Int64)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Int64 where
  layout _ = Layout "Int64"# 64# True

instance Show Int64 where
  showsPrec = showsIntegral

instance Read Int64 where
  readsPrec = readsIntegral

newtype Word8 = Word8 (Narrow Word8)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word8 where
  layout _ = Layout "Word8"# 8# False

instance Show Word8 where
  showsPrec = showsIntegral

instance Read Word8 where
  readsPrec = readsIntegral

newtype Word16 = Word16 (Narrow Word16)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word16 where
  layout _ = Layout "Word16"# 16# False

instance Show Word16 where
  showsPrec = showsIntegral

instance Read Word16 where
  readsPrec = readsIntegral

newtype Word32 = Word32 (Narrow Word32)
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Width Word32 where
  layout _ = Layout "Word32"# 32# False

instance Show Word32 where
  showsPrec = showsIntegral

instance Read Word32 where
  readsPrec = readsIntegral

newtype Word64 = Word64 Word
  deriving (Eq, Ord, Bounded, Enum, Num, Real, Integral, Ix, Bits, FiniteBits)

instance Show Word64 where
  showsPrec = showsIntegral

instance Read Word64 where
  readsPrec = readsIntegral

showsIntegral :: Integral a => Int -> a -> ShowS
showsIntegral context n
  | n < 0 = showsPrec context (fromIntegral n :: Int)
  | otherwise = shows (fromIntegral n :: Word)
