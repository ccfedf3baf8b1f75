-- Repeats the definition of a top-level list inside a function, where CSE can reuse it (Chitil, section 4.3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

squaresFrom :: Int -> [Int]
squaresFrom n = n * n : squaresFrom (n + 1)

squares :: [Int]
squares = squaresFrom 1

countBelow :: Int -> Int -> [Int] -> Int
countBelow count limit (x : xs) | x <= limit = (countBelow $! count + 1) limit xs
countBelow count _ _ = count

-- Reusing @squares@ saves rebuilding the list, and keeps its longest prefix alive.
squareRoot :: Int -> Int
squareRoot n = countBelow 0 n (squaresFrom 1)

main :: IO ()
main = do
  [rounds] <- map read <$> getArgs
  print (take (min 5 rounds) squares)
  print (foldl' (\acc r -> acc + squareRoot (r * 7919 `rem` 1000003)) 0 [1 .. rounds])
  print (squares !! (rounds `rem` 100))
