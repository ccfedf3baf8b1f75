-- Weight-balanced trees: neither child holds more than three times as much as the other.
-- Only what must see the tree is here; Data.Map and Data.Set are written over it.
module Internal.Map
  ( Map, empty, singleton, null, size, lookup, insert, alter, mergeWithKey, mapWithKey
  , mapMaybeWithKey, mapKeysMonotonic, traverseWithKey, foldrWithKey, foldlWithKey, foldlWithKey'
  , splitLookup, lookupMin, lookupMax, deleteMin, deleteMax, lookupLT, lookupLE, lookupGT, lookupGE
  , fromDistinctAscList, lookupIndex, elemAt, take, drop
  ) where

import Base hiding (drop, lookup, null, take)

data Map k a = Tip | Node Int# !k a !(Map k a) !(Map k a)

empty :: Map k a
empty = Tip

singleton :: k -> a -> Map k a
singleton key x = Node 1# key x Tip Tip

null :: Map k a -> Bool
null Tip = True
null _ = False

size :: Map k a -> Int
size Tip = 0
size (Node count _ _ _ _) = I# count

node :: k -> a -> Map k a -> Map k a -> Map k a
node key x left right = case size left + size right + 1 of I# count -> Node count key x left right

outweighs :: Map k a -> Map k a -> Bool
outweighs heavy light = size heavy + 1 > 3 * (size light + 1)

-- A node whose children were in balance before one of them gained or lost an entry.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance !key x !left !right
  | right `outweighs` left, Node _ k y inner outer <- right = case inner of
      Node _ j z a b | needsTwoTurns inner outer -> node j z (node key x left a) (node k y b outer)
      _ -> node k y (node key x left inner) outer
  | left `outweighs` right, Node _ k y outer inner <- left = case inner of
      Node _ j z a b | needsTwoTurns inner outer -> node j z (node k y outer a) (node key x b right)
      _ -> node k y outer (node key x inner right)
  | otherwise = node key x left right

needsTwoTurns :: Map k a -> Map k a -> Bool
needsTwoTurns inner outer = size inner + 1 >= 2 * (size outer + 1)

-- A node with children of any sizes.
link :: k -> a -> Map k a -> Map k a -> Map k a
link !key x !left !right
  | right `outweighs` left, Node _ k y a b <- right = balance k y (link key x left a) b
  | left `outweighs` right, Node _ k y a b <- left = balance k y a (link key x b right)
  | otherwise = node key x left right

append :: Map k a -> Map k a -> Map k a
append Tip right = right
append left right = maybe left (\(key, x) -> link key x left (deleteMin right)) (lookupMin right)

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe key option left right = maybe (append left right) (\x -> link key x left right) option

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !_ Tip = Nothing
lookup wanted (Node _ key x left right) = case compare wanted key of
  LT -> lookup wanted left
  EQ -> Just x
  GT -> lookup wanted right

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !new y Tip = singleton new y
insert new y (Node count key x left right) = case compare new key of
  LT -> balance key x (insert new y left) right
  EQ -> Node count new y left right
  GT -> balance key x left (insert new y right)

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter change !wanted = go
  where
    go Tip = maybe Tip (singleton wanted) (change Nothing)
    go (Node count key x left right) = case compare wanted key of
      LT -> balance key x (go left) right
      EQ -> maybe (append left right) (\y -> Node count key y left right) (change (Just x))
      GT -> balance key x left (go right)
{-# INLINE alter #-}

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup !_ Tip = (Tip, Nothing, Tip)
splitLookup at (Node _ key x left right) = case compare at key of
  EQ -> (left, Just x, right)
  LT -> case splitLookup at left of
    (below, found, above) -> case link key x above right of !rest -> (below, found, rest)
  GT -> case splitLookup at right of
    (below, found, above) -> case link key x left below of !rest -> (rest, found, above)

mergeWithKey
  :: Ord k
  => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeWithKey both onlyFirst onlySecond = go
  where
    go Tip second = onlySecond second
    go first Tip = onlyFirst first
    go (Node _ key x left right) second = case splitLookup key second of
      (below, found, above) ->
        let kept = maybe (fmap snd (lookupMin (onlyFirst (singleton key x)))) (both key x) found
         in linkMaybe key kept (go left below) (go right above)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f = go
  where
    go Tip = Tip
    go (Node count key x left right) = Node count key (f key x) (go left) (go right)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f = go
  where
    go Tip = Tip
    go (Node _ key x left right) = linkMaybe key (f key x) (go left) (go right)

mapKeysMonotonic :: (j -> k) -> Map j a -> Map k a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Node count key x left right) =
  Node count (f key) x (mapKeysMonotonic f left) (mapKeysMonotonic f right)

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey f = go
  where
    go Tip = pure Tip
    go (Node count key x left right) =
      liftA2 (\below y above -> Node count key y below above) (go left) (f key x) <*> go right

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey f = go
  where
    go rest Tip = rest
    go rest (Node _ key x left right) = go (f key x (go rest right)) left

foldlWithKey, foldlWithKey' :: (b -> k -> a -> b) -> b -> Map k a -> b
foldlWithKey f = go
  where
    go total Tip = total
    go total (Node _ key x left right) = go (f (go total left) key x) right
foldlWithKey' f = go
  where
    go !total Tip = total
    go total (Node _ key x left right) = case go total left of !part -> go (f part key x) right

lookupMin, lookupMax :: Map k a -> Maybe (k, a)
lookupMin Tip = Nothing
lookupMin (Node _ key x left _) = if null left then Just (key, x) else lookupMin left
lookupMax Tip = Nothing
lookupMax (Node _ key x _ right) = if null right then Just (key, x) else lookupMax right

deleteMin, deleteMax :: Map k a -> Map k a
deleteMin Tip = Tip
deleteMin (Node _ key x left right) =
  if null left then right else balance key x (deleteMin left) right
deleteMax Tip = Tip
deleteMax (Node _ key x left right) =
  if null right then left else balance key x left (deleteMax right)

lookupLT, lookupLE, lookupGT, lookupGE :: Ord k => k -> Map k a -> Maybe (k, a)
lookupLT !limit = nearest True (< limit)
lookupLE !limit = nearest True (<= limit)
lookupGT !limit = nearest False (> limit)
lookupGE !limit = nearest False (>= limit)

-- The largest or the smallest entry whose key qualifies.
nearest :: Bool -> (k -> Bool) -> Map k a -> Maybe (k, a)
nearest largest qualifies = go Tip
  where
    go best Tip = case best of { Tip -> Nothing; Node _ key x _ _ -> Just (key, x) }
    go best here@(Node _ key _ left right)
      | qualifies key = go here (if largest then right else left)
      | otherwise = go best (if largest then left else right)
{-# INLINE nearest #-}

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList entries = fst (go (length entries) entries)
  where
    go :: Int -> [(j, b)] -> (Map j b, [(j, b)])
    go count rest
      | count > 0, (left, (key, x) : later) <- go half rest = case go (count - half - 1) later of
          (right, unused) -> case node key x left right of !tree -> (tree, unused)
      | otherwise = (Tip, rest)
      where
        half = count `quot` 2

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex wanted tree = case splitLookup wanted tree of (below, found, _) -> size below <$ found

elemAt :: Int -> Map k a -> (k, a)
elemAt _ Tip = error "Map.elemAt: index out of range"
elemAt position (Node _ key x left right) = case compare position (size left) of
  LT -> elemAt position left
  EQ -> (key, x)
  GT -> elemAt (position - size left - 1) right

take, drop :: Int -> Map k a -> Map k a
take _ Tip = Tip
take count (Node _ key x left right)
  | count <= size left = take count left
  | otherwise = link key x left (take (count - size left - 1) right)
drop _ Tip = Tip
drop count (Node _ key x left right)
  | count <= size left = link key x (drop count left) right
  | otherwise = drop (count - size left - 1) right
