-- Returns pairs from a branch that two failed tests share, which becomes a join point (CPR paper, section 3.8).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

-- Halves a point while both coordinates are even, then folds it into a bounded square.
reduce :: Int -> Int -> (Int, Int)
reduce x y =
  if x `rem` 2 == 0 && y `rem` 2 == 0
    then reduce (x `quot` 2) (y `quot` 2)
    else
      let u = (x * x + 3 * x * y + 7 * y + 11) `rem` 1009
          v = (y * y + 5 * x * y + 13 * x + 17) `rem` 1013
          w = (u * v + 19 * u + 23 * v + x) `rem` 1019
       in if u < v then (u + w, v - u) else (u - v, v + w)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  let step acc k = case reduce (2 * k) (4 * (k `rem` 1000) + 4) of (x, y) -> acc + x - y
  print (foldl' step 0 [1 .. n])
