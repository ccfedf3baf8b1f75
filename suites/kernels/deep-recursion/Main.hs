-- Recurses hundreds of thousands of frames deep, through folds, a lopsided tree and a chain of thunks.
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

data Tree = Leaf | Node Tree Int Tree

lopsided :: Int -> Tree
lopsided 0 = Leaf
lopsided n = Node (lopsided (n - 1)) n (if n `rem` 16 == 0 then Node Leaf 1 Leaf else Leaf)

height :: Tree -> Int
height Leaf = 0
height (Node left _ right) = 1 + max (height left) (height right)

alternatingSum :: [Int] -> Int
alternatingSum = foldr (-) 0

-- Each element is a thunk that needs the one before it.
lastOfChain :: Int -> Int -> Int
lastOfChain n seed = iterate (\x -> (x * 13 + 7) `rem` 100003) seed !! n

ackermann :: Int -> Int -> Int
ackermann 0 n = n + 1
ackermann m 0 = ackermann (m - 1) 1
ackermann m n = ackermann (m - 1) (ackermann m (n - 1))

descend :: Int -> Int
descend n = height (lopsided n) + alternatingSum [1 .. n] + lastOfChain n n + ackermann 1 n + ackermann 2 (n `quot` 500)

main :: IO ()
main = do
  [depth, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + descend (depth + r)) 0 [1 .. rounds])
