-- Selects existing pairs with hdPr, which CPR must leave alone or it would rebuild them (CPR paper, section 2.3).
module Main (main) where

import Data.List (foldl', tails)
import System.Environment (getArgs)

hdPr :: [(a, b)] -> (a, b)
hdPr (pair : _) = pair
hdPr [] = error "hdPr: no pairs"

-- Too recursive to inline, and like 'hdPr' it returns a pair that it did not build.
nthPr :: Int -> [(a, b)] -> (a, b)
nthPr n (_ : rest@(_ : _)) | n > 0 = nthPr (n - 1) rest
nthPr _ pairs = hdPr pairs

resample :: Int -> [(Int, Int)] -> [(Int, Int)]
resample phase pairs = [nthPr ((key + phase) `rem` 4) rest | rest@((key, _) : _) <- tails pairs]

main :: IO ()
main = do
  [size, rounds] <- map read <$> getArgs
  let table = [(k * k `rem` 101, k) | k <- [1 .. size]]
      score acc phase = foldl' (\s (k, v) -> s + k * v) acc (resample (phase + 1) (resample phase table))
  print (foldl' score 0 [1 .. rounds])
