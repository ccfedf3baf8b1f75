module Data.IntMap.Strict
  ( module Internal.IntMap.Common, singleton, insert, alter, mergeWithKey, mapWithKey
  , mapMaybeWithKey, traverseWithKey, insertWith, insertWithKey, insertLookupWithKey, adjust
  , adjustWithKey, update, updateWithKey, alterF, fromList, fromAscList, fromDistinctAscList
  , fromListWith, fromAscListWith, fromListWithKey, fromSet, unionWith, unionWithKey, unionsWith
  , differenceWith, intersectionWith, intersectionWithKey, map, mapMaybe, mapEither, mapKeysWith
  , mapAccum, mapAccumWithKey
  ) where

import Base hiding (lookup, map)
import Data.IntSet (IntSet)
import qualified Data.IntSet as IntSet
import Data.Traversable (mapAccumL)
import qualified Internal.IntMap as Core
import Internal.IntMap.Common

evaluated :: Maybe a -> Maybe a
evaluated option = option >>= (Just $!)

singleton :: Key -> a -> IntMap a
singleton key !x = Core.singleton key x

insert :: Key -> a -> IntMap a -> IntMap a
insert key !x table = Core.insert key x table

alter :: (Maybe a -> Maybe a) -> Key -> IntMap a -> IntMap a
alter f key table = Core.alter (evaluated . f) key table

mergeWithKey
  :: (Key -> a -> b -> Maybe c) -> (IntMap a -> IntMap c) -> (IntMap b -> IntMap c)
  -> IntMap a -> IntMap b -> IntMap c
mergeWithKey both = Core.mergeWithKey (\key x y -> evaluated (both key x y))

mapWithKey :: (Key -> a -> b) -> IntMap a -> IntMap b
mapWithKey f = Core.mapMaybeWithKey (\key x -> Just $! f key x)

mapMaybeWithKey :: (Key -> a -> Maybe b) -> IntMap a -> IntMap b
mapMaybeWithKey f = Core.mapMaybeWithKey (\key x -> evaluated (f key x))

traverseWithKey :: Applicative f => (Key -> a -> f b) -> IntMap a -> f (IntMap b)
traverseWithKey f = fmap (map id) . Core.traverseWithKey f

insertWith :: (a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWith f key new table = Core.alter (maybe (Just $! new) (\old -> Just $! f new old)) key table

insertWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> IntMap a
insertWithKey f key = insertWith (f key) key

insertLookupWithKey :: (Key -> a -> a -> a) -> Key -> a -> IntMap a -> (Maybe a, IntMap a)
insertLookupWithKey f key new table = (lookup key table, insertWithKey f key new table)

adjust :: (a -> a) -> Key -> IntMap a -> IntMap a
adjust f key table = Core.alter (>>= \x -> Just $! f x) key table

adjustWithKey :: (Key -> a -> a) -> Key -> IntMap a -> IntMap a
adjustWithKey f key = adjust (f key) key

update :: (a -> Maybe a) -> Key -> IntMap a -> IntMap a
update f = alter (>>= f)

updateWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> IntMap a
updateWithKey f key = update (f key) key

alterF :: Functor f => (Maybe a -> f (Maybe a)) -> Key -> IntMap a -> f (IntMap a)
alterF f key table = fmap (\new -> alter (const new) key table) (f (lookup key table))

fromList, fromAscList, fromDistinctAscList :: [(Key, a)] -> IntMap a
fromList entries = listFoldl' (\table (key, x) -> insert key x table) empty entries
fromAscList = fromList
fromDistinctAscList = fromList

fromListWith, fromAscListWith :: (a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWith f = fromListWithKey (const f)
fromAscListWith = fromListWith

fromListWithKey :: (Key -> a -> a -> a) -> [(Key, a)] -> IntMap a
fromListWithKey f = listFoldl' (\table (key, x) -> insertWithKey f key x table) empty

fromSet :: (Key -> a) -> IntSet -> IntMap a
fromSet f = IntSet.foldl' (\table key -> insert key (f key) table) empty

unionWith :: (a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWith f = unionWithKey (const f)

unionWithKey :: (Key -> a -> a -> a) -> IntMap a -> IntMap a -> IntMap a
unionWithKey f = Core.mergeWithKey (\key x y -> Just $! f key x y) id id

unionsWith :: Foldable t => (a -> a -> a) -> t (IntMap a) -> IntMap a
unionsWith f = Base.foldl' (unionWith f) empty

differenceWith :: (a -> b -> Maybe a) -> IntMap a -> IntMap b -> IntMap a
differenceWith f = mergeWithKey (const f) id (const empty)

intersectionWith :: (a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWith f = intersectionWithKey (const f)

intersectionWithKey :: (Key -> a -> b -> c) -> IntMap a -> IntMap b -> IntMap c
intersectionWithKey f =
  Core.mergeWithKey (\key x y -> Just $! f key x y) (const empty) (const empty)

map :: (a -> b) -> IntMap a -> IntMap b
map f = mapWithKey (const f)

mapMaybe :: (a -> Maybe b) -> IntMap a -> IntMap b
mapMaybe f = mapMaybeWithKey (const f)

mapEither :: (a -> Either b c) -> IntMap a -> (IntMap b, IntMap c)
mapEither f table = (side Just (const Nothing), side (const Nothing) Just)
  where
    results = map f table
    side onLeft onRight = mapMaybe (either onLeft onRight) results

mapKeysWith :: (a -> a -> a) -> (Key -> Key) -> IntMap a -> IntMap a
mapKeysWith combine f = foldlWithKey' (\image key x -> insertWith combine (f key) x image) empty

mapAccum :: (s -> a -> (s, b)) -> s -> IntMap a -> (s, IntMap b)
mapAccum f = mapAccumWithKey (\s _ x -> f s x)

mapAccumWithKey :: (s -> Key -> a -> (s, b)) -> s -> IntMap a -> (s, IntMap b)
mapAccumWithKey f start = fmap (map id) . mapAccumL (uncurry . f) start . Core.mapWithKey (,)
