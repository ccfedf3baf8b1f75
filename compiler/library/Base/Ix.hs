-- Ix, which is here because it can be derived. Instances for tuples are in Data.Ix.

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
