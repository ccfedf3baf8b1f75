-- What the lazy and the strict Data.Map share: everything that makes no new values.
module Internal.Map.Common
  ( Map, empty, null, size, lookup, foldrWithKey, foldlWithKey, foldlWithKey', splitLookup
  , lookupMin, lookupMax, deleteMin, deleteMax, lookupLT, lookupLE, lookupGT, lookupGE
  , mapKeysMonotonic, lookupIndex, elemAt, take, drop, (!), (!?), findWithDefault, member
  , notMember, delete, union, unions, difference, (\\), intersection, disjoint, isSubmapOf
  , isSubmapOfBy, keysSet, restrictKeys, withoutKeys, filter, filterWithKey, partition
  , partitionWithKey, split, mapKeys, foldr, foldr', foldl, foldl', foldrWithKey', foldMapWithKey
  , keys, elems, toList, assocs, toAscList, toDescList, findMin, findMax, deleteFindMin
  , deleteFindMax, minViewWithKey, maxViewWithKey, minView, maxView, findIndex
  ) where

import Base hiding (drop, filter, foldl, foldl', foldr, foldr', lookup, null, take, toList)
import qualified Base
import Data.Maybe (fromMaybe, isJust)
import Data.Set ()
import Internal.FromList
import Internal.Map
import Internal.NFData
import Internal.Set

infixl 9 !, !?, \\

instance (Eq k, Eq a) => Eq (Map k a) where
  a == b = toList a == toList b

instance (Ord k, Ord a) => Ord (Map k a) where
  compare a b = compare (toList a) (toList b)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec context table = showsFromList context (toList table)

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec = readsFromList (listFoldl' (\table (key, x) -> insert key x table) empty)

instance Ord k => Semigroup (Map k a) where
  (<>) = union

instance Ord k => Monoid (Map k a) where
  mempty = empty

instance Functor (Map k) where
  fmap f = mapWithKey (const f)

instance Foldable (Map k) where
  foldr = foldr
  foldl = foldl
  foldl' = foldl'
  length = size

instance Traversable (Map k) where
  traverse f = traverseWithKey (const f)

instance (NFData k, NFData a) => NFData (Map k a) where
  rnf = rnf . toList

(!) :: Ord k => Map k a -> k -> a
table ! key = fromMaybe (error "Map.!: given key is not an element in the map") (lookup key table)

(!?) :: Ord k => Map k a -> k -> Maybe a
table !? key = lookup key table

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault fallback key table = fromMaybe fallback (lookup key table)

member, notMember :: Ord k => k -> Map k a -> Bool
member key table = isJust (lookup key table)
notMember key table = not (member key table)

delete :: Ord k => k -> Map k a -> Map k a
delete key table = alter (const Nothing) key table

union :: Ord k => Map k a -> Map k a -> Map k a
union a b = mergeWithKey (\_ x _ -> Just x) id id a b

unions :: (Foldable t, Ord k) => t (Map k a) -> Map k a
unions tables = Base.foldl' union empty tables

difference, (\\), intersection :: Ord k => Map k a -> Map k b -> Map k a
difference a b = mergeWithKey (\_ _ _ -> Nothing) id (const empty) a b
(\\) = difference
intersection a b = mergeWithKey (\_ x _ -> Just x) (const empty) (const empty) a b

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint a b = null (intersection a b)

isSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf = isSubmapOfBy (==)

isSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy matches a b = all (\(key, x) -> maybe False (matches x) (lookup key b)) (toList a)

keysSet :: Map k a -> Set k
keysSet table = Set (mapWithKey (\_ _ -> ()) table)

restrictKeys, withoutKeys :: Ord k => Map k a -> Set k -> Map k a
restrictKeys table (Set wanted) = intersection table wanted
withoutKeys table (Set unwanted) = difference table unwanted

filter :: (a -> Bool) -> Map k a -> Map k a
filter keep = filterWithKey (const keep)

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey keep = mapMaybeWithKey (\key x -> if keep key x then Just x else Nothing)

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition test = partitionWithKey (const test)

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey test table =
  (filterWithKey test table, filterWithKey (\key -> not . test key) table)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split key table = case splitLookup key table of (below, _, above) -> (below, above)

mapKeys :: Ord k => (j -> k) -> Map j a -> Map k a
mapKeys f = foldlWithKey' (\image key x -> insert (f key) x image) empty

foldr, foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr f = foldrWithKey (const f)
foldr' f = foldrWithKey' (const f)

foldl, foldl' :: (b -> a -> b) -> b -> Map k a -> b
foldl f = foldlWithKey (\total _ x -> f total x)
foldl' f = foldlWithKey' (\total _ x -> f total x)

foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey' f end = listFoldl' (\total (key, x) -> f key x total) end . toDescList

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f = foldrWithKey (\key x rest -> f key x <> rest) mempty

keys :: Map k a -> [k]
keys table = build (\cons nil -> foldrWithKey (\key _ -> cons key) nil table)

elems :: Map k a -> [a]
elems table = build (\cons nil -> foldr cons nil table)

toList, assocs, toAscList, toDescList :: Map k a -> [(k, a)]
toList table = build (\cons nil -> foldrWithKey (\key x -> cons (key, x)) nil table)
assocs = toList
toAscList = toList
toDescList = foldlWithKey (\rest key x -> (key, x) : rest) []

findMin, findMax :: Map k a -> (k, a)
findMin = fromMaybe (error "Map.findMin: empty map has no minimal element") . lookupMin
findMax = fromMaybe (error "Map.findMax: empty map has no maximal element") . lookupMax

deleteFindMin, deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMin table = fromMaybe (findMin table, table) (minViewWithKey table)
deleteFindMax table = fromMaybe (findMax table, table) (maxViewWithKey table)

minViewWithKey, maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey table = lookupMin table >>= \entry -> Just $! (,) entry $! deleteMin table
maxViewWithKey table = lookupMax table >>= \entry -> Just $! (,) entry $! deleteMax table

minView, maxView :: Map k a -> Maybe (a, Map k a)
minView table = minViewWithKey table >>= \((_, x), rest) -> Just (x, rest)
maxView table = maxViewWithKey table >>= \((_, x), rest) -> Just (x, rest)

findIndex :: Ord k => k -> Map k a -> Int
findIndex key = fromMaybe (error "Map.findIndex: element is not in the map") . lookupIndex key
