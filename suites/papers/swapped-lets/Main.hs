-- Names a common subexpression after its first use, so CSE must swap two lets (Chitil, section 3.3).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

bitCount :: Int -> Int
bitCount n = if n == 0 then 0 else n `rem` 2 + bitCount (n `quot` 2)

-- Each binding is used twice, so neither is moved to its use.
weights :: Int -> Int -> [Int]
weights n limit
  | n > limit = []
  | otherwise =
      let padded = bitCount n + 1
       in let plain = bitCount n
           in padded : plain : padded : plain : weights (n + 1) limit

main :: IO ()
main = do
  [limit] <- map read <$> getArgs
  print (foldl' (\hash w -> (hash * 31 + w) `rem` 1000003) 0 (weights 1 limit))
