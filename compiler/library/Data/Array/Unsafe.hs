module Data.Array.Unsafe (unsafeFreeze, unsafeThaw) where

import Internal.Array.Mutable
