-- A stable merge sort over the input's own runs. It is lazy: the first element costs linear time.
module Internal.List.Sort (sort, sortBy, sortOn, insert, insertBy) where

import Base

sort :: Ord a => [a] -> [a]
sort xs = sortBy compare xs

sortOn :: Ord k => (a -> k) -> [a] -> [a]
sortOn key xs = map unkeyed (sortBy byKey (map (\x -> Keyed (key x) x) xs))
  where
    byKey (Keyed a _) (Keyed b _) = compare a b
    unkeyed (Keyed _ x) = x

data Keyed k a = Keyed !k a

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order xs = mergeRuns (runs xs)
  where
    above a b = case order a b of { GT -> True; _ -> False }

    runs (a : b : rest) = if above a b then falling [b, a] b rest else rising [b, a] b rest
    runs short = [short]

    -- Both gather their run backwards; only a strictly falling one may stay so.
    falling run latest (x : rest) | above latest x = falling (x : run) x rest
    falling run _ rest = run : runs rest
    rising run latest (x : rest) | not (above latest x) = rising (x : run) x rest
    rising run _ rest = case reverse run of !inOrder -> inOrder : runs rest

    mergeRuns [sorted] = sorted
    mergeRuns several = mergeRuns (halve several)

    halve (first : second : rest) = case merge first second of !merged -> merged : halve rest
    halve short = short

    merge [] right = right
    merge left [] = left
    merge left@(a : as) right@(b : bs) =
      if above a b then b : merge left bs else a : merge as right

insert :: Ord a => a -> [a] -> [a]
insert x xs = insertBy compare x xs

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order = go
  where
    go new (x : rest) | GT <- order new x = x : go new rest
    go new later = new : later
