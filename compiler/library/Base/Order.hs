-- Equality and order.

infix 4 ==, /=, <, <=, >, >=

class Eq a where
  (==), (/=) :: a -> a -> Bool
  a == b = not (a /= b)
  a /= b = not (a == b)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare a b = if a == b then EQ else if a <= b then LT else GT
  a < b = case compare a b of { LT -> True; _ -> False }
  a <= b = case compare a b of { GT -> False; _ -> True }
  a > b = case compare a b of { GT -> True; _ -> False }
  a >= b = case compare a b of { LT -> False; _ -> True }
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

-- Lexicographic order: the second comparison settles a tie in the first.
thenCompare :: Ordering -> Ordering -> Ordering
thenCompare first second = case first of
  EQ -> second
  _ -> first
{-# INLINE thenCompare #-}

instance Eq a => Eq [a] where
  (==) = listEqual

instance Ord a => Ord [a] where
  compare = listCompare

listEqual :: Eq a => [a] -> [a] -> Bool
listEqual [] ys = listNull ys
listEqual (x : xs) ys = case ys of
  [] -> False
  y : rest -> x == y && listEqual xs rest

listCompare :: Ord a => [a] -> [a] -> Ordering
listCompare [] ys = if listNull ys then EQ else LT
listCompare (x : xs) ys = case ys of
  [] -> GT
  y : rest -> compare x y `thenCompare` listCompare xs rest
