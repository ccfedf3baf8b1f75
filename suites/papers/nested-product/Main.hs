-- Returns a pair of pairs of numbers, of which plain CPR unboxes only the outermost (CPR paper, section 4.3).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

type Matrix = ((Int, Int), (Int, Int))

-- The product of the matrices of Euclid's steps. Every component is cheap and sure to terminate.
convergents :: Int -> Int -> Matrix
convergents !_ 0 = ((1, 0), (0, 1))
convergents p q = case convergents q (p `rem` q) of
  ((!a, !b), (!c, !d)) ->
    let !k = p `quot` q
     in ((k * a + c, k * b + d), (a, b))

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  let step acc k = case convergents (k + 1000) (k `rem` 991 + 1) of
        ((a, b), (c, d)) -> acc + a - b + c - d
  print (foldl' step 0 [1 .. n])
