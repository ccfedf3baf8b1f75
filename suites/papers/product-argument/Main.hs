-- Keeps a loop's state in nested lazy pairs, which product demands unbox (Mycroft and Norman, part II, section 7).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

type Point = (Int, Int)

-- Every component is needed in the end, but only a demand on the components shows it.
travel :: Int -> (Point, Point) -> Int
travel 0 ((x, y), (dx, dy)) = x + y + dx + dy
travel n ((x, y), (dx, dy)) = travel (n - 1) ((x + dx, y + dy), ((dy + n) `rem` 17, dx - 1))

main :: IO ()
main = do
  [steps, rounds] <- map read <$> getArgs
  print (foldl' (\acc r -> acc + travel steps ((r, 0), (1, r))) 0 [1 .. rounds])
