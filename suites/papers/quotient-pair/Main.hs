-- Divides by shifting and subtracting, returning a pair that each caller takes apart (CPR paper, sections 2.1 and 3.3).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

divide :: Int -> Int -> (Int, Int)
divide n d
  | n < d = (0, n)
  | otherwise = case divide n (2 * d) of
      (!q, !r)
        | r < d -> let !q' = 2 * q in (q', r)
        | otherwise -> let !q' = 2 * q + 1; !r' = r - d in (q', r')

tally :: Int -> Int -> Int -> (Int, Int)
tally 0 !quotients !remainders = (quotients, remainders)
tally n !quotients !remainders = case divide (n `rem` 65521) (n `rem` 97 + 1) of
  (q, r) -> tally (n - 1) (quotients + q) (remainders + r)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (tally n 0 0)
