-- What the lazy and the strict Data.IntMap share: everything that makes no new values.
module Internal.IntMap.Common
  ( IntMap, Key, empty, null, size, lookup, foldrWithKey, foldlWithKey, foldlWithKey', splitLookup
  , lookupMin, lookupMax, deleteMin, deleteMax, lookupLT, lookupLE, lookupGT, lookupGE, (!), (!?)
  , findWithDefault, member, notMember, delete, union, unions, difference, (\\), intersection
  , disjoint, isSubmapOf, isSubmapOfBy, keysSet, restrictKeys, withoutKeys, filter, filterWithKey
  , partition, partitionWithKey, split, mapKeys, foldr, foldr', foldl, foldl', foldrWithKey'
  , foldMapWithKey, keys, elems, toList, assocs, toAscList, toDescList, findMin, findMax
  , deleteFindMin, deleteFindMax, minViewWithKey, maxViewWithKey, minView, maxView
  ) where

import Base hiding (filter, foldl, foldl', foldr, foldr', lookup, null, toList)
import qualified Base
import Data.IntSet (IntSet)
import qualified Data.IntSet as IntSet
import Data.Maybe (fromMaybe, isJust)
import Internal.FromList
import Internal.IntMap
import Internal.NFData

infixl 9 !, !?, \\

instance Eq a => Eq (IntMap a) where
  a == b = toList a == toList b

instance Ord a => Ord (IntMap a) where
  compare a b = compare (toList a) (toList b)

instance Show a => Show (IntMap a) where
  showsPrec context table = showsFromList context (toList table)

instance Read a => Read (IntMap a) where
  readsPrec = readsFromList (listFoldl' (\table (key, x) -> insert key x table) empty)

instance Semigroup (IntMap a) where
  (<>) = union

instance Monoid (IntMap a) where
  mempty = empty

instance Functor IntMap where
  fmap f = mapWithKey (const f)

instance Foldable IntMap where
  foldr = foldr
  foldl = foldl
  foldl' = foldl'
  length = size

instance Traversable IntMap where
  traverse f = traverseWithKey (const f)

instance NFData a => NFData (IntMap a) where
  rnf = rnf . elems

(!) :: IntMap a -> Key -> a
table ! key = fromMaybe (missing key) (lookup key table)

(!?) :: IntMap a -> Key -> Maybe a
table !? key = lookup key table

findWithDefault :: a -> Key -> IntMap a -> a
findWithDefault fallback key table = fromMaybe fallback (lookup key table)

member, notMember :: Key -> IntMap a -> Bool
member key table = isJust (lookup key table)
notMember key table = not (member key table)

delete :: Key -> IntMap a -> IntMap a
delete key table = alter (const Nothing) key table

union :: IntMap a -> IntMap a -> IntMap a
union a b = mergeWithKey (\_ x _ -> Just x) id id a b

unions :: Foldable t => t (IntMap a) -> IntMap a
unions tables = Base.foldl' union empty tables

difference, (\\), intersection :: IntMap a -> IntMap b -> IntMap a
difference a b = mergeWithKey (\_ _ _ -> Nothing) id (const empty) a b
(\\) = difference
intersection a b = mergeWithKey (\_ x _ -> Just x) (const empty) (const empty) a b

disjoint :: IntMap a -> IntMap b -> Bool
disjoint a b = null (intersection a b)

isSubmapOf :: Eq a => IntMap a -> IntMap a -> Bool
isSubmapOf = isSubmapOfBy (==)

isSubmapOfBy :: (a -> b -> Bool) -> IntMap a -> IntMap b -> Bool
isSubmapOfBy matches a b = all (\(key, x) -> maybe False (matches x) (lookup key b)) (toList a)

keysSet :: IntMap a -> IntSet
keysSet table = IntSet.fromList (keys table)

restrictKeys, withoutKeys :: IntMap a -> IntSet -> IntMap a
restrictKeys table wanted = filterWithKey (\key _ -> IntSet.member key wanted) table
withoutKeys table unwanted = IntSet.foldl' (flip delete) table unwanted

filter :: (a -> Bool) -> IntMap a -> IntMap a
filter keep = filterWithKey (const keep)

filterWithKey :: (Key -> a -> Bool) -> IntMap a -> IntMap a
filterWithKey keep = mapMaybeWithKey (\key x -> if keep key x then Just x else Nothing)

partition :: (a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partition test = partitionWithKey (const test)

partitionWithKey :: (Key -> a -> Bool) -> IntMap a -> (IntMap a, IntMap a)
partitionWithKey test table =
  (filterWithKey test table, filterWithKey (\key -> not . test key) table)

split :: Key -> IntMap a -> (IntMap a, IntMap a)
split key table = case splitLookup key table of (below, _, above) -> (below, above)

mapKeys :: (Key -> Key) -> IntMap a -> IntMap a
mapKeys f = foldlWithKey' (\image key x -> insert (f key) x image) empty

foldr, foldr' :: (a -> b -> b) -> b -> IntMap a -> b
foldr f = foldrWithKey (const f)
foldr' f = foldrWithKey' (const f)

foldl, foldl' :: (b -> a -> b) -> b -> IntMap a -> b
foldl f = foldlWithKey (\total _ x -> f total x)
foldl' f = foldlWithKey' (\total _ x -> f total x)

foldrWithKey' :: (Key -> a -> b -> b) -> b -> IntMap a -> b
foldrWithKey' f end = listFoldl' (\total (key, x) -> f key x total) end . toDescList

foldMapWithKey :: Monoid m => (Key -> a -> m) -> IntMap a -> m
foldMapWithKey f = foldrWithKey (\key x rest -> f key x <> rest) mempty

keys :: IntMap a -> [Key]
keys table = build (\cons nil -> foldrWithKey (\key _ -> cons key) nil table)

elems :: IntMap a -> [a]
elems table = build (\cons nil -> foldr cons nil table)

toList, assocs, toAscList, toDescList :: IntMap a -> [(Key, a)]
toList table = build (\cons nil -> foldrWithKey (\key x -> cons (key, x)) nil table)
assocs = toList
toAscList = toList
toDescList = foldlWithKey (\rest key x -> (key, x) : rest) []

findMin, findMax :: IntMap a -> (Key, a)
findMin = fromMaybe (error "findMin: empty map has no minimal element") . lookupMin
findMax = fromMaybe (error "findMax: empty map has no maximal element") . lookupMax

deleteFindMin, deleteFindMax :: IntMap a -> ((Key, a), IntMap a)
deleteFindMin table = fromMaybe (findMin table, table) (minViewWithKey table)
deleteFindMax table = fromMaybe (findMax table, table) (maxViewWithKey table)

minViewWithKey, maxViewWithKey :: IntMap a -> Maybe ((Key, a), IntMap a)
minViewWithKey table = lookupMin table >>= \entry -> Just $! (,) entry $! deleteMin table
maxViewWithKey table = lookupMax table >>= \entry -> Just $! (,) entry $! deleteMax table

minView, maxView :: IntMap a -> Maybe (a, IntMap a)
minView table = minViewWithKey table >>= \((_, x), rest) -> Just (x, rest)
maxView table = maxViewWithKey table >>= \((_, x), rest) -> Just (x, rest)

missing :: Key -> a
missing !key = error ("IntMap.!: key " ++ show key ++ " is not an element of the map")
