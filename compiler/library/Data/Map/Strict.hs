module Data.Map.Strict
  ( module Internal.Map.Common, singleton, insert, alter, mergeWithKey, mapWithKey, mapMaybeWithKey
  , traverseWithKey, insertWith, insertWithKey, insertLookupWithKey, adjust, adjustWithKey, update
  , updateWithKey, alterF, fromList, fromAscList, fromListWith, fromAscListWith, fromListWithKey
  , fromSet, unionWith, unionWithKey, unionsWith, differenceWith, intersectionWith
  , intersectionWithKey, map, mapMaybe, mapEither, mapKeysWith, mapAccum, mapAccumWithKey
  , fromDistinctAscList
  ) where

import Base hiding (lookup, map)
import Data.Traversable (mapAccumL)
import qualified Internal.Map as Core
import Internal.Map.Common
import Internal.Set

evaluated :: Maybe a -> Maybe a
evaluated option = option >>= (Just $!)

singleton :: k -> a -> Map k a
singleton key !x = Core.singleton key x

insert :: Ord k => k -> a -> Map k a -> Map k a
insert key !x table = Core.insert key x table

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f key table = Core.alter (evaluated . f) key table

mergeWithKey
  :: Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c)
  -> Map k a -> Map k b -> Map k c
mergeWithKey both = Core.mergeWithKey (\key x y -> evaluated (both key x y))

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey f = Core.mapMaybeWithKey (\key x -> Just $! f key x)

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey f = Core.mapMaybeWithKey (\key x -> evaluated (f key x))

traverseWithKey :: Applicative f => (k -> a -> f b) -> Map k a -> f (Map k b)
traverseWithKey f = fmap (map id) . Core.traverseWithKey f

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith f key new table = Core.alter (maybe (Just $! new) (\old -> Just $! f new old)) key table

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f key = insertWith (f key) key

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f key new table = (lookup key table, insertWithKey f key new table)

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key table = Core.alter (>>= \x -> Just $! f x) key table

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key = adjust (f key) key

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f = alter (>>= f)

updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey f key = update (f key) key

alterF :: (Ord k, Functor f) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f key table = fmap (\new -> alter (const new) key table) (f (lookup key table))

fromList, fromAscList :: Ord k => [(k, a)] -> Map k a
fromList entries = listFoldl' (\table (key, x) -> insert key x table) empty entries
fromAscList = fromList

fromListWith, fromAscListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f = fromListWithKey (const f)
fromAscListWith = fromListWith

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f = listFoldl' (\table (key, x) -> insertWithKey f key x table) empty

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set tree) = mapWithKey (\key _ -> f key) tree

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f = unionWithKey (const f)

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f = Core.mergeWithKey (\key x y -> Just $! f key x y) id id

unionsWith :: (Foldable t, Ord k) => (a -> a -> a) -> t (Map k a) -> Map k a
unionsWith f = Base.foldl' (unionWith f) empty

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f = mergeWithKey (const f) id (const empty)

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f = intersectionWithKey (const f)

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f =
  Core.mergeWithKey (\key x y -> Just $! f key x y) (const empty) (const empty)

map :: (a -> b) -> Map k a -> Map k b
map f = mapWithKey (const f)

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f = mapMaybeWithKey (const f)

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f table = (side Just (const Nothing), side (const Nothing) Just)
  where
    results = map f table
    side onLeft onRight = mapMaybe (either onLeft onRight) results

mapKeysWith :: Ord k => (a -> a -> a) -> (j -> k) -> Map j a -> Map k a
mapKeysWith combine f = foldlWithKey' (\image key x -> insertWith combine (f key) x image) empty

mapAccum :: (s -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccum f = mapAccumWithKey (\s _ x -> f s x)

mapAccumWithKey :: (s -> k -> a -> (s, b)) -> s -> Map k a -> (s, Map k b)
mapAccumWithKey f start = fmap (map id) . mapAccumL (uncurry . f) start . Core.mapWithKey (,)

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList = map id . Core.fromDistinctAscList
