module Internal.Ix (Ix (..)) where

import Base

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index, unsafeIndex :: (a, a) -> a -> Int
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  -- Hidden: like `index`, and also sure to be below the given size, whatever the instance does.
  offsetIn :: (a, a) -> Int -> a -> Int
  index bounds i = if inRange bounds i then unsafeIndex bounds i else badIndex
  unsafeIndex bounds i = index bounds i
  rangeSize bounds@(_, high) = if inRange bounds high then unsafeIndex bounds high + 1 else 0
  offsetIn bounds size i = case index bounds i of
    offset -> if offset `isBelow` size then offset else badOffset offset size

badIndex :: a
badIndex = error "Error in array index"

badOffset :: Int -> Int -> a
badOffset !offset !size =
  error ("Error in array index; " ++ show offset ++ " not in range [0.." ++ show size ++ ")")

outOfRange :: Show i => Addr# -> i -> i -> i -> a
outOfRange name !low !high !i = error $
  "Ix{" ++ unpackOnto name "}.index: Index (" ++ shows i ") out of range (("
    ++ shows low (',' : shows high "))")

between :: Ord a => (a, a) -> a -> Bool
between (low, high) i = low <= i && i <= high

enumRange :: Enum a => (a, a) -> [a]
enumRange (low, high) = enumFromTo low high

enumOffset :: Enum a => (a, a) -> a -> Int
enumOffset (low, _) i = fromEnum i - fromEnum low

namedIndex :: (Ix i, Show i) => Addr# -> (i, i) -> i -> Int
namedIndex name bounds@(low, high) i =
  if inRange bounds i then unsafeIndex bounds i else outOfRange name low high i
{-# INLINE namedIndex #-}

instance Ix Int where
  range = enumRange
  inRange = between
  unsafeIndex = enumOffset
  index bounds i = namedIndex "Int"# bounds i
  offsetIn (low, high) size i =
    if (i - low) `isBelow` size then i - low else outOfRange "Int"# low high i

instance Ix Char where
  range = enumRange
  unsafeIndex = enumOffset
  index bounds c = namedIndex "Char"# bounds c
  inRange = between

instance Ix Bool where
  index bounds b = namedIndex "Bool"# bounds b
  unsafeIndex = enumOffset
  inRange = between
  range = enumRange

instance Ix Ordering where
  inRange = between
  index bounds order = namedIndex "Ordering"# bounds order
  range = enumRange
  unsafeIndex = enumOffset

instance Ix Integer where
  range = enumRange
  inRange = between
  unsafeIndex (low, _) i = fromInteger (i - low)
  index bounds i = namedIndex "Integer"# bounds i

instance Ix Word where
  range = enumRange
  inRange = between
  unsafeIndex (low, _) i = fromIntegral (i - low)

instance Ix () where
  range _ = [()]
  inRange _ () = True
  unsafeIndex _ () = 0

-- The offset of `i` in a dimension that follows those whose joint offset is `outer`.
thenIndex :: Ix i => Int -> i -> i -> i -> Int
thenIndex outer low high i =
  outer * (unsafeIndex (low, high) high + 1) + unsafeIndex (low, high) i
{-# INLINE thenIndex #-}

instance (Ix a, Ix b) => Ix (a, b) where
  range ((a0, b0), (a1, b1)) = [(a, b) | a <- range (a0, a1), b <- range (b0, b1)]
  inRange ((a0, b0), (a1, b1)) (a, b) = inRange (a0, a1) a && inRange (b0, b1) b
  unsafeIndex ((a0, b0), (a1, b1)) (a, b) = thenIndex (unsafeIndex (a0, a1) a) b0 b1 b

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range ((a0, b0, c0), (a1, b1, c1)) =
    [(a, b, c) | a <- range (a0, a1), b <- range (b0, b1), c <- range (c0, c1)]
  inRange ((a0, b0, c0), (a1, b1, c1)) (a, b, c) =
    inRange ((a0, b0), (a1, b1)) (a, b) && inRange (c0, c1) c
  unsafeIndex ((a0, b0, c0), (a1, b1, c1)) (a, b, c) =
    thenIndex (unsafeIndex ((a0, b0), (a1, b1)) (a, b)) c0 c1 c

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range (low, high) = [(a, b, c, d) | ((a, b), (c, d)) <- range (pairUp low, pairUp high)]
  inRange (low, high) i = inRange (pairUp low, pairUp high) (pairUp i)
  unsafeIndex (low, high) i = unsafeIndex (pairUp low, pairUp high) (pairUp i)

pairUp :: (a, b, c, d) -> ((a, b), (c, d))
pairUp (a, b, c, d) = ((a, b), (c, d))

instance (Ix a, Ix b, Ix c, Ix d, Ix e) => Ix (a, b, c, d, e) where
  range (low, high) = [(a, b, c, d, e) | ((a, b), (c, d, e)) <- range (regroup low, regroup high)]
  inRange (low, high) i = inRange (regroup low, regroup high) (regroup i)
  unsafeIndex (low, high) i = unsafeIndex (regroup low, regroup high) (regroup i)

regroup :: (a, b, c, d, e) -> ((a, b), (c, d, e))
regroup (a, b, c, d, e) = ((a, b), (c, d, e))
