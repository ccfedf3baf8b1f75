-- Evaluates sum 0 (upto 1 n), which GRIN's transformations reduce to a loop with no allocation (Johnsson, sections 2 and 3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)
import Prelude hiding (sum)

sum :: Int -> [Int] -> Int
sum a [] = a
sum a (x : xs) = sum (a + x) xs

upto :: Int -> Int -> [Int]
upto m n = if m > n then [] else m : upto (m + 1) n

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + sum 0 (upto 1 (n + r))) 0 [0 .. rounds - 1])
