-- Big-endian Patricia tries. Only what must see the trie is here; Data.IntMap and Data.IntSet
-- are written over it.
module Internal.IntMap
  ( IntMap, Key, empty, singleton, null, size, lookup, insert, alter, mergeWithKey, mapWithKey
  , mapMaybeWithKey, traverseWithKey, foldrWithKey, foldlWithKey, foldlWithKey', splitLookup
  , lookupMin, lookupMax, deleteMin, deleteMax, lookupLT, lookupLE, lookupGT, lookupGE
  ) where

import Base hiding (lookup, null)
import Data.Bits

type Key = Int

-- A fork's number is the first key that belongs on its right. With the sign flipped, its lowest
-- set bit is the bit on which the fork branches. `Empty` is never a child.
data IntMap a = Empty | Leaf Int# a | Fork Int# !(IntMap a) !(IntMap a)

branchBit :: Int -> Int
branchBit middle = let flipped = middle `xor` minBound in flipped .&. negate flipped

covers :: Int -> Key -> Bool
covers middle key = (key `xor` middle) .&. (negate (branchBit middle) `xor` branchBit middle) == 0

fork :: Int# -> IntMap a -> IntMap a -> IntMap a
fork _ Empty !right = right
fork _ left Empty = left
fork middle left right = Fork middle left right

-- Joins tries that cover separate ranges; each comes with a key from its range.
joinApart :: Key -> IntMap a -> Key -> IntMap a -> IntMap a
joinApart key first other second = case middle of
  I# middle# -> if key < middle then fork middle# first second else fork middle# second first
  where
    differing = unsafeShiftL 1 (63 - countLeadingZeros (key `xor` other))
    middle = ((key `xor` minBound) .&. negate differing .|. differing) `xor` minBound

empty :: IntMap a
empty = Empty

singleton :: Key -> a -> IntMap a
singleton (I# key) x = Leaf key x

null :: IntMap a -> Bool
null Empty = True
null _ = False

size :: IntMap a -> Int
size trie = foldlWithKey' (\count _ _ -> count + 1) 0 trie

lookup :: Key -> IntMap a -> Maybe a
lookup !_ Empty = Nothing
lookup wanted (Leaf key x) = if wanted == I# key then Just x else Nothing
lookup wanted (Fork middle left right) = lookup wanted (if wanted < I# middle then left else right)

insert :: Key -> a -> IntMap a -> IntMap a
insert !new x trie = case trie of
  Fork middle left right
    | not (covers (I# middle) new) -> joinApart new (singleton new x) (I# middle) trie
    | new < I# middle -> Fork middle (insert new x left) right
    | otherwise -> Fork middle left (insert new x right)
  Leaf key _ | I# key /= new -> joinApart new (singleton new x) (I# key) trie
  _ -> singleton new x

alter :: (Maybe a -> Maybe a) -> Key -> IntMap a -> IntMap a
alter change !wanted = go
  where
    go trie = case trie of
      Fork middle left right | covers (I# middle) wanted ->
        if wanted < I# middle then fork middle (go left) right else fork middle left (go right)
      Leaf key x | I# key == wanted -> maybe Empty (Leaf key) (change (Just x))
      _ -> maybe trie (\x -> insert wanted x trie) (change Nothing)
{-# INLINE alter #-}

-- A number within the trie's range, and a measure of that range.
anchor :: IntMap a -> Key
anchor trie = case trie of { Empty -> 0; Leaf key _ -> I# key; Fork middle _ _ -> I# middle }

reach :: IntMap a -> Word
reach (Fork middle _ _) = intToWord (branchBit (I# middle))
reach _ = 0

mergeWithKey
  :: (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c)
  -> IntMap a -> IntMap b -> IntMap c
mergeWithKey both onlyFirst onlySecond = go
  where
    go Empty second = onlySecond second
    go first Empty = onlyFirst first
    go (Leaf key x) (Leaf other y) | I# key == I# other = maybe Empty (Leaf key) (both (I# key) x y)
    go (Fork middle a b) (Fork other c d) | I# middle == I# other = fork middle (go a c) (go b d)
    go first second
      | reach first > reach second, Fork middle left right <- first, covers (I# middle) there =
          if there < I# middle
            then fork middle (go left second) (onlyFirst right)
            else fork middle (onlyFirst left) (go right second)
      | reach second > reach first, Fork middle left right <- second, covers (I# middle) here =
          if here < I# middle
            then fork middle (go first left) (onlySecond right)
            else fork middle (onlySecond left) (go first right)
      | otherwise = joinApart here (onlyFirst first) there (onlySecond second)
      where
        !here = anchor first
        !there = anchor second

splitLookup :: Key -> IntMap a -> (IntMap a, Maybe a, IntMap a)
splitLookup at trie = case trie of
  Fork middle left right | covers (I# middle) at ->
    if at < I# middle
      then case splitLookup at left of (below, x, above) -> (below, x, fork middle above right)
      else case splitLookup at right of (below, x, above) -> (fork middle left below, x, above)
  Leaf key x | I# key == at -> (Empty, Just x, Empty)
  _ -> if anchor trie < at then (trie, Nothing, Empty) else (Empty, Nothing, trie)

mapWithKey :: (Key -> a -> b) -> IntMap a -> IntMap b
mapWithKey f = mapMaybeWithKey (\key x -> Just (f key x))

mapMaybeWithKey :: (Key -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybeWithKey f = go
  where
    go Empty = Empty
    go (Leaf key x) = maybe Empty (Leaf key) (f (I# key) x)
    go (Fork middle left right) = fork middle (go left) (go right)

traverseWithKey :: Applicative f => (Key -> a -> f b) -> IntMap a -> f (IntMap b)
traverseWithKey f = go
  where
    go Empty = pure Empty
    go (Leaf key x) = fmap (Leaf key) (f (I# key) x)
    go (Fork middle left right) = liftA2 (Fork middle) (go left) (go right)

foldrWithKey :: (Key -> a -> b -> b) -> b -> IntMap a -> b
foldrWithKey f = go
  where
    go rest Empty = rest
    go rest (Leaf key x) = f (I# key) x rest
    go rest (Fork _ left right) = go (go rest right) left

foldlWithKey, foldlWithKey' :: (b -> Key -> a -> b) -> b -> IntMap a -> b
foldlWithKey f = go
  where
    go total Empty = total
    go total (Leaf key x) = f total (I# key) x
    go total (Fork _ left right) = go (go total left) right
foldlWithKey' f = go
  where
    go !total trie = case trie of
      Fork _ left right -> go (go total left) right
      Leaf key x -> f total (I# key) x
      Empty -> total

lookupMin, lookupMax :: IntMap a -> Maybe (Key, a)
lookupMin (Fork _ left _) = lookupMin left
lookupMin trie = onlyEntry trie
lookupMax (Fork _ _ right) = lookupMax right
lookupMax trie = onlyEntry trie

onlyEntry :: IntMap a -> Maybe (Key, a)
onlyEntry (Leaf key x) = Just (I# key, x)
onlyEntry _ = Nothing

deleteMin, deleteMax :: IntMap a -> IntMap a
deleteMin (Fork middle left right) = fork middle (deleteMin left) right
deleteMin _ = Empty
deleteMax (Fork middle left right) = fork middle left (deleteMax right)
deleteMax _ = Empty

lookupLT, lookupLE, lookupGT, lookupGE :: Key -> IntMap a -> Maybe (Key, a)
lookupLT limit trie = if limit == minBound then Nothing else lookupLE (limit - 1) trie
lookupGT limit trie = if limit == maxBound then Nothing else lookupGE (limit + 1) trie
lookupLE !limit = go Empty
  where
    go lower (Fork middle left right) | covers (I# middle) limit =
      if limit < I# middle then go lower left else go left right
    go lower trie = lookupMax (if anchor trie <= limit then trie else lower)
lookupGE !limit = go Empty
  where
    go higher (Fork middle left right) | covers (I# middle) limit =
      if limit < I# middle then go right left else go higher right
    go higher trie = lookupMin (if anchor trie >= limit then trie else higher)
