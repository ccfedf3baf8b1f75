module Data.Set
  ( Set, empty, singleton, fromList, fromAscList, fromDistinctAscList, powerSet, insert, delete
  , member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size, isSubsetOf
  , isProperSubsetOf, disjoint, union, unions, difference, (\\), intersection, cartesianProduct
  , filter, partition, split, splitMember, lookupIndex, findIndex, elemAt, take, drop, map
  , mapMonotonic, fold, foldr, foldl, foldr', foldl', lookupMin, lookupMax, findMin, findMax
  , deleteMin, deleteMax, deleteFindMin, deleteFindMax, minView, maxView, elems, toList, toAscList
  , toDescList
  ) where

import Base hiding (drop, filter, fold, foldl, foldl', foldr, foldr', map, null, take, toList)
import qualified Base
import Data.Maybe (fromMaybe, isJust)
import Internal.FromList
import qualified Internal.Map as Tree
import Internal.NFData
import Internal.Set

infixl 9 \\

instance Eq a => Eq (Set a) where
  a == b = size a == size b && toList a == toList b

instance Ord a => Ord (Set a) where
  compare a b = compare (toList a) (toList b)

instance Show a => Show (Set a) where
  showsPrec context set = showsFromList context (toList set)

instance (Ord a, Read a) => Read (Set a) where
  readsPrec = readsFromList fromList

instance Ord a => Semigroup (Set a) where
  (<>) = union

instance Ord a => Monoid (Set a) where
  mempty = empty

instance Foldable Set where
  foldr = foldr
  foldl = foldl
  foldl' = foldl'
  length = size
  minimum = findMin
  maximum = findMax

instance NFData a => NFData (Set a) where
  rnf = rnf . toList

empty :: Set a
empty = Set Tree.empty

singleton :: a -> Set a
singleton x = Set (Tree.singleton x ())

fromList :: Ord a => [a] -> Set a
fromList xs = listFoldl' (flip insert) empty xs

fromAscList :: Eq a => [a] -> Set a
fromAscList xs = fromDistinctAscList (distinct xs)
  where
    distinct [] = []
    distinct (x : rest) = x : distinct (dropWhile (== x) rest)

fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set (Tree.fromDistinctAscList (Base.map (,()) xs))

powerSet :: Set a -> Set (Set a)
powerSet set = fromDistinctAscList (Base.map fromDistinctAscList ([] : foldr step [] set))
  where
    step x later = Base.map (x :) ([] : later) ++ later

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct a b = fromDistinctAscList (liftA2 (,) (toList a) (toList b))

insert, delete :: Ord a => a -> Set a -> Set a
insert x (Set tree) = Set (Tree.insert x () tree)
delete x (Set tree) = Set (Tree.alter (const Nothing) x tree)

member, notMember :: Ord a => a -> Set a -> Bool
member x (Set tree) = isJust (Tree.lookup x tree)
notMember x set = not (member x set)

lookupLT, lookupGT, lookupLE, lookupGE :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set tree) = fst <$> Tree.lookupLT x tree
lookupGT x (Set tree) = fst <$> Tree.lookupGT x tree
lookupLE x (Set tree) = fst <$> Tree.lookupLE x tree
lookupGE x (Set tree) = fst <$> Tree.lookupGE x tree

null :: Set a -> Bool
null (Set tree) = Tree.null tree

size :: Set a -> Int
size (Set tree) = Tree.size tree

isSubsetOf, isProperSubsetOf, disjoint :: Ord a => Set a -> Set a -> Bool
isSubsetOf a b = size a <= size b && all (`member` b) a
isProperSubsetOf a b = size a < size b && isSubsetOf a b
disjoint a b = null (intersection a b)

union, difference, (\\), intersection :: Ord a => Set a -> Set a -> Set a
union (Set a) (Set b) = Set (Tree.mergeWithKey (\_ _ _ -> Just ()) id id a b)
difference (Set a) (Set b) = Set (Tree.mergeWithKey (\_ _ _ -> Nothing) id (const Tree.empty) a b)
(\\) = difference
intersection (Set a) (Set b) =
  Set (Tree.mergeWithKey (\_ _ _ -> Just ()) (const Tree.empty) (const Tree.empty) a b)

unions :: (Foldable t, Ord a) => t (Set a) -> Set a
unions sets = Base.foldl' union empty sets

filter :: (a -> Bool) -> Set a -> Set a
filter keep (Set tree) =
  Set (Tree.mapMaybeWithKey (\x _ -> if keep x then Just () else Nothing) tree)

partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition test set = (filter test set, filter (not . test) set)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x set = case splitMember x set of (below, _, above) -> (below, above)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember x (Set tree) = case Tree.splitLookup x tree of
  (below, found, above) -> (Set below, isJust found, Set above)

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set tree) = Tree.lookupIndex x tree

findIndex :: Ord a => a -> Set a -> Int
findIndex x = fromMaybe (error "Set.findIndex: element is not in the set") . lookupIndex x

elemAt :: Int -> Set a -> a
elemAt position (Set tree)
  | position `isBelow` Tree.size tree = fst (Tree.elemAt position tree)
  | otherwise = error "Set.elemAt: index out of range"

take, drop :: Int -> Set a -> Set a
take count (Set tree) = Set (Tree.take count tree)
drop count (Set tree) = Set (Tree.drop count tree)

map :: Ord b => (a -> b) -> Set a -> Set b
map f set = foldl' (\image x -> insert (f x) image) empty set

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set tree) = Set (Tree.mapKeysMonotonic f tree)

fold, foldr, foldr' :: (a -> b -> b) -> b -> Set a -> b
fold = foldr
foldr f end (Set tree) = Tree.foldrWithKey (\x _ rest -> f x rest) end tree
foldr' f end set = listFoldl' (flip f) end (toDescList set)

foldl, foldl' :: (b -> a -> b) -> b -> Set a -> b
foldl f start (Set tree) = Tree.foldlWithKey (\total x _ -> f total x) start tree
foldl' f start (Set tree) = Tree.foldlWithKey' (\total x _ -> f total x) start tree

lookupMin, lookupMax :: Set a -> Maybe a
lookupMin (Set tree) = fst <$> Tree.lookupMin tree
lookupMax (Set tree) = fst <$> Tree.lookupMax tree

findMin, findMax :: Set a -> a
findMin set = fromMaybe (error "Set.findMin: empty set has no minimal element") (lookupMin set)
findMax set = fromMaybe (error "Set.findMax: empty set has no maximal element") (lookupMax set)

deleteMin, deleteMax :: Set a -> Set a
deleteMin (Set tree) = Set (Tree.deleteMin tree)
deleteMax (Set tree) = Set (Tree.deleteMax tree)

deleteFindMin, deleteFindMax :: Set a -> (a, Set a)
deleteFindMin set = fromMaybe (findMin set, set) (minView set)
deleteFindMax set = fromMaybe (findMax set, set) (maxView set)

minView, maxView :: Set a -> Maybe (a, Set a)
minView set = lookupMin set >>= \ !x -> case deleteMin set of !rest -> Just (x, rest)
maxView set = lookupMax set >>= \ !x -> case deleteMax set of !rest -> Just (x, rest)

elems, toList, toAscList, toDescList :: Set a -> [a]
elems = toList
toList set = build (\cons nil -> foldr cons nil set)
toAscList = toList
toDescList set = foldl (flip (:)) [] set
