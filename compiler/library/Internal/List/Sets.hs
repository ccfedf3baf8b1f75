-- Lists as sets.
module Internal.List.Sets
  ( nub, nubBy, delete, deleteBy, (\\), deleteFirstsBy, union, unionBy, intersect, intersectBy
  ) where

import Base

infix 5 \\

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same xs = go [] xs
  where
    go _ [] = []
    go seen (x : rest) = if any (`same` x) seen then go seen rest else x : go (x : seen) rest

delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy same = go
  where
    go _ [] = []
    go unwanted (x : rest) = if same unwanted x then rest else x : go unwanted rest

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteFirstsBy (==) xs ys
union xs ys = unionBy (==) xs ys
intersect xs ys = intersectBy (==) xs ys

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same xs ys = listFoldl (\left y -> deleteBy same y left) xs ys
unionBy same xs ys = xs ++ deleteFirstsBy same (nubBy same ys) xs
intersectBy same xs ys
  | listNull xs || listNull ys = []
  | otherwise = filter (\x -> any (same x) ys) xs
