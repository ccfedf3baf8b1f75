-- Returns a strict accumulator, which has the CPR property only through strictness (CPR paper, section 3.9).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

-- One branch returns the argument itself; it is a fresh box only once it is passed unboxed.
fac :: Int -> Int -> Int
fac n m = if n == 0 then m else fac (n - 1) (m * n)

-- The strict let: @ordered@ is sure to be evaluated, and is returned as it is.
narrow :: Int -> Int -> (Int, Int)
narrow a b =
  let ordered = if a < b then (a, b) else (b, a)
   in if snd ordered - fst ordered < 300 then ordered else narrow (fst ordered + 200) (snd ordered)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  let step acc k = case narrow (fac (k `rem` 8) k `rem` 1000) (k `rem` 777) of
        (low, high) -> acc + high - low
  print (foldl' step 0 [1 .. n])
