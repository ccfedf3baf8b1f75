module Data.List
  ( (++), head, last, tail, init, uncons, singleton, null, length, map, reverse, intersperse
  , intercalate, transpose, subsequences, permutations, foldl, foldl', foldl1, foldl1', foldr
  , foldr1, concat, concatMap, and, or, any, all, sum, product, maximum, minimum, scanl, scanl'
  , scanl1, scanr, scanr1, mapAccumL, mapAccumR, iterate, iterate', repeat, replicate, cycle
  , unfoldr, take, drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix
  , group, groupBy, inits, tails, isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf, elem
  , notElem, lookup, find, filter, partition, (!!), elemIndex, elemIndices, findIndex, findIndices
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords, maximumBy
  , minimumBy, genericLength, genericTake, genericDrop, genericSplitAt, genericIndex
  , genericReplicate, module Internal.List.Sets, module Internal.List.Sort, module Internal.List.Zip
  ) where

import Base
import Data.Foldable (find, maximumBy, minimumBy)
import Data.Traversable (mapAccumL, mapAccumR)
import Internal.List.Sets
import Internal.List.Sort
import Internal.List.Zip

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x : rest) = Just (x, rest)

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (first : others) =
  first : listFoldr (\x rest -> separator : x : rest) [] others

intercalate :: [a] -> [[a]] -> [a]
intercalate _ [] = []
intercalate separator (first : others) =
  first ++ listFoldr (\part rest -> separator ++ part ++ rest) [] others

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x : row) : rows) = (x : firsts rows) : transpose (row : remainders rows)
  where
    firsts others = [y | y : _ <- others]
    remainders others = [rest | _ : rest <- others]

subsequences :: [a] -> [[a]]
subsequences xs = [] : nonEmpty xs
  where
    nonEmpty [] = []
    nonEmpty (x : rest) = [x] : concatMap (\others -> [others, x : others]) (nonEmpty rest)

-- Stage n moves the nth element into each arrangement of those before it and leaves the later
-- ones alone, so that an infinite list works.
permutations :: [a] -> [[a]]
permutations xs = xs : stages [] xs
  where
    stages _ [] = []
    stages earlier (x : later) =
      listFoldr (placings x later id) (stages (x : earlier) later) (permutations earlier)
    placings :: b -> [b] -> ([b] -> [b]) -> [b] -> [[b]] -> [[b]]
    placings _ _ _ [] others = others
    placings x later front back@(y : rest) others =
      front (x : back ++ later) : placings x later (front . (y :)) rest others

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' _ [] = emptyList "foldl1'"#
foldl1' f (x : rest) = listFoldl' f x rest

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f = go
  where
    go !total xs = total : case xs of
      [] -> []
      x : rest -> go (f total x) rest

iterate' :: (a -> a) -> a -> [a]
iterate' step = go
  where
    go x = case step x of !next -> x : go next

unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr step = go
  where
    go seed = maybe [] (\(x, next) -> x : go next) (step seed)

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd skip = listFoldr (\x rest -> if skip x && listNull rest then [] else x : rest) []

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] whole = Just whole
stripPrefix (p : prefix) (x : rest) | p == x = stripPrefix prefix rest
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy alike = go
  where
    go [] = []
    go (x : rest) = let (same, others) = span (alike x) rest in (x : same) : go others

inits, tails :: [a] -> [[a]]
inits xs = [] : go 1 xs
  where
    go _ [] = []
    go !count (_ : rest) = take count xs : go (count + 1) rest
tails xs = xs : case xs of
  [] -> []
  _ : rest -> tails rest

isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf (p : prefix) whole = case whole of
  [] -> False
  x : rest -> p == x && isPrefixOf prefix rest
isSuffixOf suffix whole = ahead suffix whole
  where
    -- A cursor as far ahead as the suffix is long reaches the end when the other is at the suffix.
    ahead [] leader = suffix == together leader whole
    ahead (_ : left) leader = not (listNull leader) && ahead left (tail leader)
    together (_ : leader) (_ : follower) = together leader follower
    together _ follower = follower
isInfixOf part whole = isPrefixOf part whole || case whole of
  [] -> False
  _ : rest -> isInfixOf part rest
isSubsequenceOf [] _ = True
isSubsequenceOf wanted@(w : later) whole = case whole of
  [] -> False
  x : rest -> isSubsequenceOf (if w == x then later else wanted) rest

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition test = go
  where
    go [] = ([], [])
    go (x : rest) = let (yes, no) = go rest in if test x then (x : yes, no) else (yes, x : no)

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted = foldMatches wanted (\position _ -> Just position) Nothing

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted = foldMatches wanted (:) []

foldMatches :: (a -> Bool) -> (Int -> b -> b) -> b -> [a] -> b
foldMatches wanted found end xs = go 0 xs
  where
    go !_ [] = end
    go position (x : rest)
      | wanted x = found position (go (position + 1) rest)
      | otherwise = go (position + 1) rest
{-# INLINE foldMatches #-}

genericLength :: Num n => [a] -> n
genericLength xs = listFoldr (\_ rest -> 1 + rest) 0 xs

genericTake, genericDrop :: Integral n => n -> [a] -> [a]
genericTake count xs = take (clampToInt count) xs
genericDrop count xs = drop (clampToInt count) xs

genericSplitAt :: Integral n => n -> [a] -> ([a], [a])
genericSplitAt count xs = splitAt (clampToInt count) xs

genericReplicate :: Integral n => n -> a -> [a]
genericReplicate count x = replicate (clampToInt count) x

genericIndex :: Integral n => [a] -> n -> a
genericIndex xs position = case genericDrop position xs of
  [] -> error "List.genericIndex: index too large."
  x : _ -> if position < 0 then error "List.genericIndex: negative argument." else x

-- No list is ever walked further than an Int can count.
clampToInt :: Integral n => n -> Int
clampToInt n = case toInteger n of { IS small -> I# small; IP _ -> maxBound; IN _ -> minBound }
