-- Sums and multiplies equal lists, which CSE turns into a space leak (Chitil, sections 1.3 and 3.5).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

range :: Int -> Int -> [Int]
range low high
  | low > high = []
  | otherwise = low : range (low + 1) high

sumFrom :: Int -> [Int] -> Int
sumFrom !acc [] = acc
sumFrom !acc (x : xs) = sumFrom (acc + x) xs

-- Modulo a prime, so that the product stays a small non-zero number.
prodFrom :: Int -> [Int] -> Int
prodFrom !acc [] = acc
prodFrom !acc (x : xs) = prodFrom (acc * x `rem` 1000000007) xs

-- Sharing @range 1 n@ keeps the whole list alive from the first sum until the product.
sumsAndProduct :: Int -> Int
sumsAndProduct n = sumFrom 0 (range 1 n) + sumFrom 0 (range (-n) 1) + prodFrom 1 (range 1 n)

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (+) 0 (map sumsAndProduct [n + 1 .. n + rounds]))
