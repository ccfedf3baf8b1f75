-- Consumes infinite lists defined in terms of themselves: smooth numbers, Kolakoski's sequence and a feedback filter.
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

union :: Ord a => [a] -> [a] -> [a]
union xs@(x : xs') ys@(y : ys') = case compare x y of
  LT -> x : union xs' ys
  EQ -> x : union xs' ys'
  GT -> y : union xs ys'
union xs ys = xs ++ ys

smooth :: [Int] -> [Int]
smooth factors = numbers
  where
    numbers = 1 : foldr1 union [map (* p) numbers | p <- factors]

-- The sequence over two symbols, both above 1, that lists the lengths of its own runs.
kolakoski :: Int -> Int -> [Int]
kolakoski a b = runs
  where
    runs = replicate a a ++ concat (zipWith replicate (tail runs) (cycle [b, a]))

echo :: [Int] -> [Int]
echo input = output
  where
    output = zipWith3 (\x near far -> x + (near - far) `div` 2) input (0 : output) (0 : 0 : 0 : output)

sample :: Int -> Int -> Int
sample n r = foldl' (\acc x -> (acc * 3 + x) `mod` 999983) 0 (take n (zipWith (+) numbers signal))
  where
    numbers = smooth [2, 3, 5, 7, 11, 13 + r `mod` 90]
    signal = echo (scanl (\level x -> (level + x) `mod` 64) r (kolakoski 2 (3 + r `mod` 3)))

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (take 12 (kolakoski 2 (3 + rounds `mod` 3)))
  print (foldl' (+) 0 (map (sample n) [1 .. rounds]))
