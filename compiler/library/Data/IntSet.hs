-- A trie of bitmaps: a member's low six bits pick a bit, and the rest is the key.
module Data.IntSet
  ( IntSet, Key, empty, singleton, fromList, fromAscList, fromDistinctAscList, insert, delete
  , member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size, isSubsetOf
  , isProperSubsetOf, disjoint, union, unions, difference, (\\), intersection, filter, partition
  , split, splitMember, map, fold, foldr, foldl, foldr', foldl', findMin, findMax, deleteMin
  , deleteMax, deleteFindMin, deleteFindMax, minView, maxView, elems, toList, toAscList
  , toDescList
  ) where

import Base hiding (filter, fold, foldl, foldl', foldr, foldr', map, null, toList)
import qualified Base
import Data.Bits
import Data.Maybe (fromMaybe)
import Internal.FromList
import Internal.IntMap (IntMap, Key)
import qualified Internal.IntMap as Trie
import Internal.NFData

infixl 9 \\

-- No bitmap is zero.
newtype IntSet = IntSet (IntMap Word)

instance Eq IntSet where
  IntSet a == IntSet b = blocks a == blocks b
    where
      blocks = Trie.foldrWithKey (\block bits rest -> (block, bits) : rest) []

instance Ord IntSet where
  compare a b = compare (toList a) (toList b)

instance Show IntSet where
  showsPrec context = showsFromList context . toList

instance Read IntSet where
  readsPrec = readsFromList fromList

instance Semigroup IntSet where
  (<>) = union

instance Monoid IntSet where
  mempty = empty

instance NFData IntSet

blockOf :: Key -> Int
blockOf n = unsafeShiftR n 6

bitOf :: Key -> Word
bitOf n = unsafeShiftL 1 (n .&. 63)

lowestIn, highestIn :: Int -> Word -> Key
lowestIn block bits = block * 64 + countTrailingZeros bits
highestIn block bits = block * 64 + 63 - countLeadingZeros bits

occupied :: Word -> Maybe Word
occupied bits = if bits == 0 then Nothing else Just bits

changeBlock :: (Word -> Word) -> Key -> IntSet -> IntSet
changeBlock f n (IntSet trie) = IntSet (Trie.alter (occupied . f . fromMaybe 0) (blockOf n) trie)
{-# INLINE changeBlock #-}

empty :: IntSet
empty = IntSet Trie.empty

singleton :: Key -> IntSet
singleton n = IntSet (Trie.singleton (blockOf n) $! bitOf n)

fromList, fromAscList, fromDistinctAscList :: [Key] -> IntSet
fromList members = listFoldl' (flip insert) empty members
fromAscList = fromList
fromDistinctAscList = fromList

insert, delete :: Key -> IntSet -> IntSet
insert n set = changeBlock (.|. bitOf n) n set
delete n set = changeBlock (.&. complement (bitOf n)) n set

member, notMember :: Key -> IntSet -> Bool
member n (IntSet trie) = maybe False (\bits -> bits .&. bitOf n /= 0) (Trie.lookup (blockOf n) trie)
notMember n set = not (member n set)

lookupLT, lookupGT, lookupLE, lookupGE :: Key -> IntSet -> Maybe Key
lookupLT n set = lookupMax (fst (split n set))
lookupGT n set = lookupMin (snd (split n set))
lookupLE n set = if member n set then Just n else lookupLT n set
lookupGE n set = if member n set then Just n else lookupGT n set

null :: IntSet -> Bool
null (IntSet trie) = Trie.null trie

size :: IntSet -> Int
size (IntSet trie) = Trie.foldlWithKey' (\count _ bits -> count + popCount bits) 0 trie

isSubsetOf, isProperSubsetOf, disjoint :: IntSet -> IntSet -> Bool
isSubsetOf a b = null (difference a b)
isProperSubsetOf a b = isSubsetOf a b && a /= b
disjoint a b = null (intersection a b)

type Blocks = IntMap Word

combine
  :: (Word -> Word -> Word) -> (Blocks -> Blocks) -> (Blocks -> Blocks)
  -> IntSet -> IntSet -> IntSet
combine both onlyFirst onlySecond (IntSet a) (IntSet b) =
  IntSet (Trie.mergeWithKey (\_ x y -> occupied (both x y)) onlyFirst onlySecond a b)

union, difference, (\\), intersection :: IntSet -> IntSet -> IntSet
union a b = combine (.|.) id id a b
difference a b = combine (\x y -> x .&. complement y) id (const Trie.empty) a b
(\\) = difference
intersection a b = combine (.&.) (const Trie.empty) (const Trie.empty) a b

unions :: Foldable t => t IntSet -> IntSet
unions sets = Base.foldl' union empty sets

filter :: (Key -> Bool) -> IntSet -> IntSet
filter keep (IntSet trie) = IntSet (Trie.mapMaybeWithKey kept trie)
  where
    kept block bits =
      occupied (foldlBits (\so n -> if keep n then so .|. bitOf n else so) 0 block bits)

partition :: (Key -> Bool) -> IntSet -> (IntSet, IntSet)
partition test set = let passed = filter test set in (passed, difference set passed)

split :: Key -> IntSet -> (IntSet, IntSet)
split n (IntSet trie) = case Trie.splitLookup (blockOf n) trie of
  (below, found, above) ->
    let with mask side = changeBlock (\_ -> fromMaybe 0 found .&. mask) n (IntSet side)
     in (with (bitOf n - 1) below, with (negate (2 * bitOf n)) above)

splitMember :: Key -> IntSet -> (IntSet, Bool, IntSet)
splitMember n set = case split n set of (below, above) -> (below, member n set, above)

map :: (Key -> Key) -> IntSet -> IntSet
map f set = foldl' (\image n -> insert (f n) image) empty set

foldlBits :: (b -> Key -> b) -> b -> Int -> Word -> b
foldlBits f start block = go start
  where
    go !total 0 = total
    go total bits = go (f total $! lowestIn block bits) (bits .&. (bits - 1))

fold, foldr, foldr' :: (Key -> b -> b) -> b -> IntSet -> b
fold = foldr
foldr f end (IntSet trie) = Trie.foldrWithKey go end trie
  where
    go _ 0 rest = rest
    go block bits rest = (f $! lowestIn block bits) (go block (bits .&. (bits - 1)) rest)
foldr' f end set = listFoldl' (flip f) end (toDescList set)

foldl, foldl' :: (b -> Key -> b) -> b -> IntSet -> b
foldl f start set = listFoldl f start (toList set)
foldl' f start (IntSet trie) = Trie.foldlWithKey' (foldlBits f) start trie

lookupMin, lookupMax :: IntSet -> Maybe Key
lookupMin (IntSet trie) = uncurry lowestIn <$> Trie.lookupMin trie
lookupMax (IntSet trie) = uncurry highestIn <$> Trie.lookupMax trie

findMin, findMax :: IntSet -> Key
findMin = fromMaybe (error "findMin: empty set has no minimal element") . lookupMin
findMax = fromMaybe (error "findMax: empty set has no maximal element") . lookupMax

deleteMin, deleteMax :: IntSet -> IntSet
deleteMin = maybe empty snd . minView
deleteMax = maybe empty snd . maxView

deleteFindMin, deleteFindMax :: IntSet -> (Key, IntSet)
deleteFindMin set = without (findMin set) set
deleteFindMax set = without (findMax set) set

minView, maxView :: IntSet -> Maybe (Key, IntSet)
minView set = lookupMin set >>= \n -> Just $! without n set
maxView set = lookupMax set >>= \n -> Just $! without n set

without :: Key -> IntSet -> (Key, IntSet)
without !n set = case delete n set of !rest -> (n, rest)

elems, toList, toAscList, toDescList :: IntSet -> [Key]
toList set = build (\cons nil -> foldr cons nil set)
toDescList = foldl' (flip (:)) []
toAscList = toList
elems = toList
