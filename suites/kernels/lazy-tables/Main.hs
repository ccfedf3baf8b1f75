-- Solves knapsack, matrix-chain and partition problems with boxed arrays whose cells refer to each other.
module Main (main) where

import Data.Array
import Data.List (foldl')
import System.Environment (getArgs)

tabulate :: Ix i => (i, i) -> (i -> a) -> Array i a
tabulate extent f = listArray extent (map f (range extent))

knapsack :: Int -> [(Int, Int)] -> Int
knapsack capacity goods = best ! (count, capacity)
  where
    count = length goods
    good = listArray (1, count) goods
    best = tabulate ((0, 0), (count, capacity)) cell
    cell (0, _) = 0
    cell (i, room)
      | weight > room = without
      | otherwise = max without (value + best ! (i - 1, room - weight))
      where
        (weight, value) = good ! i
        without = best ! (i - 1, room)

chainCost :: [Int] -> Int
chainCost sizes = cost ! (1, n)
  where
    n = length sizes - 1
    size = listArray (0, n) sizes
    cost = tabulate ((1, 1), (n, n)) cell
    cell (i, j)
      | i >= j = 0
      | otherwise = minimum [cost ! (i, k) + cost ! (k + 1, j) + size ! (i - 1) * size ! k * size ! j | k <- [i .. j - 1]]

ways :: Int -> [Int] -> Int
ways amount parts = foldl' allow (accumArray (+) 0 (0, amount) [(0, 1)]) parts ! amount
  where
    allow old part = new
      where
        new = tabulate (0, amount) (\a -> if a < part then old ! a else (old ! a + new ! (a - part)) `mod` 1000003)

solve :: Int -> Int -> [Int]
solve n seed = [knapsack (4 * n) (zip numbers (reverse numbers)), chainCost numbers, ways (3 * n) numbers]
  where
    numbers = [1 + x `mod` 30 | x <- take n (tail (iterate (\x -> (x * 1597 + 51749) `mod` 244944) seed))]

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> let new = zipWith (+) acc (solve n r) in sum new `seq` new) [0, 0, 0] [1 .. rounds])
