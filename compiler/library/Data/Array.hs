module Data.Array
  ( module Data.Ix, Array, array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//)
  , accum, ixmap
  ) where

import Data.Ix
import Internal.Array (Array)
import qualified Internal.Array as Any

infixl 9 !, //

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array limits changes = Any.array limits changes
{-# INLINE array #-}

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray limits values = Any.listArray limits values

accumArray :: Ix i => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> Array i e
accumArray f start limits changes = Any.accumArray f start limits changes
{-# INLINE accumArray #-}

(!) :: Ix i => Array i e -> i -> e
items ! i = items Any.! i
{-# INLINE (!) #-}

bounds :: Array i e -> (i, i)
bounds items = Any.extent items

indices :: Ix i => Array i e -> [i]
indices items = Any.indices items

elems :: Array i e -> [e]
elems items = Any.elementList items

assocs :: Ix i => Array i e -> [(i, e)]
assocs items = Any.assocs items

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
items // changes = items Any.// changes

accum :: Ix i => (e -> x -> e) -> Array i e -> [(i, x)] -> Array i e
accum f items changes = Any.accum f items changes

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap limits f items = Any.ixmap limits f items
