-- Generates, filters, maps and sums a stream type of its own, which only deforestation can fuse (Johnsson, section 3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

data Stream = Done | More Int Stream

counting :: Int -> Int -> Stream
counting from to = if from > to then Done else More from (counting (from + 1) to)

withoutMultiples :: Int -> Stream -> Stream
withoutMultiples _ Done = Done
withoutMultiples k (More x rest)
  | x `rem` k == 0 = withoutMultiples k rest
  | otherwise = More x (withoutMultiples k rest)

scaled :: Stream -> Stream
scaled Done = Done
scaled (More x rest) = More (3 * x + 1) (scaled rest)

drain :: Int -> Stream -> Int
drain acc Done = acc
drain acc (More x rest) = drain (acc + x) rest

pipeline :: Int -> Int
pipeline n = drain 0 (scaled (withoutMultiples 7 (counting 1 n)))

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + pipeline (n + r)) 0 [0 .. rounds - 1])
