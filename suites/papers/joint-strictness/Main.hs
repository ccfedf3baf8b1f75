-- Accumulates through a function that is only jointly strict, so weaker analyses leak (Mycroft and Norman, part II, section 3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

-- Needs y or z, but neither for certain. It is recursive so that inlining cannot reveal this.
f1 :: Int -> Int -> Int -> Int
f1 x y z
  | x > 1 = f1 (x - 2) y z
  | x == 0 = y
  | otherwise = z

-- Strict in y, because both of the jointly strict arguments need it.
g1 :: Int -> Int -> Int
g1 x y = f1 x y (negate y)

accumulate :: Int -> Int -> Int
accumulate 0 acc = acc
accumulate n acc = accumulate (n - 1) (g1 (n `rem` 3) acc + n)

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + accumulate (n + r) r) 0 [1 .. rounds])
