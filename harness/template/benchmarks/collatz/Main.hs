-- Finds the longest Collatz chain that starts below a limit.
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

chainLength :: Int -> Int
chainLength = go 1
  where
    go :: Int -> Int -> Int
    go steps 1 = steps
    go steps n
      | even n = go (steps + 1) (n `div` 2)
      | otherwise = go (steps + 1) (3 * n + 1)

main :: IO ()
main = do
  -- The limit arrives at run time, so that no compiler can work out the answer beforehand.
  [limit] <- map read <$> getArgs
  print (foldl' max (1, 1) [(chainLength start, start) | start <- [1 .. limit - 1]])
