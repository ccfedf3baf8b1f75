-- Adds three sums of which two are equal, so CSE saves a third of the work (Chitil, section 1.3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

-- The producer and consumer are the program's own, so no library rule fuses the lists away.
upto :: Int -> Int -> [Int]
upto from to = if from > to then [] else from : upto (from + 1) to

total :: Int -> [Int] -> Int
total acc [] = acc
total acc (x : xs) = let next = acc + x in next `seq` total next xs

threeSums :: Int -> Int
threeSums n = total 0 (upto 1 n) + total 0 (upto (-n) 1) + total 0 (upto 1 n)

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + threeSums (n + r)) 0 [1 .. rounds])
