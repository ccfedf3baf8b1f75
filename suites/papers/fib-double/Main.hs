-- Computes Fibonacci numbers on Double by double recursion, allocating only results (CPR paper, section 6.2).
module Main (main) where

import System.Environment (getArgs)

fib :: Double -> Double
fib n
  | n < 2 = n
  | otherwise = fib (n - 1) + fib (n - 2)

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (fib (fromIntegral (n :: Int)))
