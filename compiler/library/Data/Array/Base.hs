module Data.Array.Base
  ( IArray, UArray, array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum
  , amap, ixmap, numElements, unsafeAt, STUArray
  , MArray
      ( getBounds, getNumElements, newArray, newArray_, unsafeNewArray_, unsafeRead, unsafeWrite )
  , newListArray, readArray, writeArray, mapArray, mapIndices, getElems, getAssocs, freeze, thaw
  , unsafeFreeze, unsafeThaw
  ) where

import Internal.Array
import Internal.Array.Mutable
