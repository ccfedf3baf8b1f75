-- Keeps a large persistent tree alive while replacing its paths, so old data is copied and dies slowly.
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

-- Each fork caches the sum of the leaves below it.
data Tree = Leaf !Int | Fork !Int !Tree !Tree

total :: Tree -> Int
total (Leaf x) = x
total (Fork s _ _) = s

fork :: Tree -> Tree -> Tree
fork left right = Fork (total left + total right) left right

grow :: Int -> Int -> Tree
grow 0 label = Leaf (label `rem` 1000)
grow depth label = fork (grow (depth - 1) (2 * label)) (grow (depth - 1) (2 * label + 1))

-- Follows the bits of the path down, and regrows the small subtree that it finds.
regrow :: Int -> Int -> Tree -> Tree
regrow depth path (Fork _ left right)
  | depth > 2 && even path = fork (regrow (depth - 1) (path `quot` 2) left) right
  | depth > 2 = fork left (regrow (depth - 1) (path `quot` 2) right)
regrow depth path _ = grow depth path

largest :: Tree -> Int
largest (Leaf x) = x
largest (Fork _ left right) = max (largest left) (largest right)

-- The last three snapshots stay reachable, and share most of their nodes with the current tree.
churn :: Int -> Int -> Int -> [Tree] -> Tree -> [Tree]
churn _ 0 _ snapshots tree = tree : snapshots
churn depth n !seed !snapshots !tree = churn depth (n - 1) next kept (regrow depth next tree)
  where
    next = seed * 40692 `rem` 2147483399
    kept
      | n `rem` 5000 == 0 = let recent = take 3 (tree : snapshots) in length recent `seq` recent
      | otherwise = snapshots

main :: IO ()
main = do
  [depth, updates] <- map read <$> getArgs
  print [(total tree, largest tree) | tree <- churn depth updates 1 [] (grow depth 1)]
