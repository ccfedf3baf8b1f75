-- Pairing heaps.
module Heap (Heap, empty, insert, pop) where

data Heap key a = Empty | Heap !key a [Heap key a]

empty :: Heap key a
empty = Empty

insert :: Ord key => key -> a -> Heap key a -> Heap key a
insert key x = meld (Heap key x [])

meld :: Ord key => Heap key a -> Heap key a -> Heap key a
meld Empty heap = heap
meld heap Empty = heap
meld left@(Heap k x xs) right@(Heap l y ys)
  | k <= l = Heap k x (right : xs)
  | otherwise = Heap l y (left : ys)

pop :: Ord key => Heap key a -> Maybe (a, Heap key a)
pop Empty = Nothing
pop (Heap _ x children) = Just (x, pairUp children)
  where
    pairUp (a : b : rest) = meld (meld a b) (pairUp rest)
    pairUp [a] = a
    pairUp [] = Empty
