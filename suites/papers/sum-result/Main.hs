-- Returns a Maybe that every caller inspects at once, the case for CPR on sum types (CPR paper, section 3.2).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

-- Reads the base-4 digits of a number as ternary, unless its leading digit or two in a row are 3.
ternary :: Int -> Maybe Int
ternary n
  | n < 3 = Just n
  | n == 3 || n `rem` 16 == 15 = Nothing
  | otherwise = case ternary (n `quot` 4) of
      Nothing -> Nothing
      Just high -> Just $! 3 * high + n `rem` 4

count :: Int -> Int -> Int -> (Int, Int)
count 0 !accepted !total = (accepted, total)
count n !accepted !total = case ternary n of
  Nothing -> count (n - 1) accepted total
  Just value -> count (n - 1) (accepted + 1) (total + value)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (count n 0 0)
