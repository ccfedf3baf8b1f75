-- Runs an arithmetic loop with invariant, common and dead expressions and many live values (Mycroft and Norman, part I).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import Data.Bits (shiftR, xor, (.&.))
import System.Environment (getArgs)

-- @a * b + 7@ and @a * a - b@ never change; @i * a + b@ and @p + q@ are each written twice.
churn :: Int -> Int -> Int -> [Int]
churn n !a !b = go 0 1 2 3 4 5 6
  where
    go :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> [Int]
    go !i !p !q !r !s !t !unused
      | i >= n = [p, q, r, s, t]
      | i .&. 3 == 0 =
          go (i + 1) (low (q + (a * b + 7))) (low (r + (i * a + b))) (low (s `xor` (i * a + b))) t p (unused * 3 + i)
      | otherwise =
          go (i + 1) (low (p + q)) (low (q + r * (a * a - b))) (low (s + (p + q) `shiftR` 3)) (low (t + i)) r (unused + p)

low :: Int -> Int
low x = x .&. 0xFFFFFF

main :: IO ()
main = do
  [n, a, b] <- map read <$> getArgs
  print (churn n a b)
