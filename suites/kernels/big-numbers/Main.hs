-- Works with Integer and Rational, small and large: binomials, square roots, harmonic sums and Collatz orbits.
module Main (main) where

import Data.List (foldl')
import Data.Ratio (denominator, numerator, (%))
import System.Environment (getArgs)

binomials :: Integer -> [Integer]
binomials n = scanl (\c k -> c * (n - k + 1) `div` k) 1 [1 .. n]

squareRoot :: Integer -> Integer
squareRoot n = descend (10 ^ (length (show n) `div` 2 + 1))
  where
    descend x = let y = (x + n `div` x) `div` 2 in if y >= x then x else descend y

harmonic :: Integer -> Integer -> Rational
harmonic from count = foldl' (+) 0 [1 % k | k <- [from .. from + count]]

-- An orbit from a large start crosses the boundary between big and word-sized numbers.
orbitLength :: Integer -> Integer
orbitLength = go 0
  where
    go steps 1 = steps
    go steps n = (go $! steps + 1) (if even n then n `div` 2 else 3 * n + 1)

results :: Integer -> Integer -> [Integer]
results size r =
  [ squareRoot (sum (map (^ (2 :: Int)) (binomials (size + r `mod` 50))) + r)
  , numerator h + denominator h
  , sum [orbitLength (2 ^ bits + r) | bits <- [10, 30 .. min size 130]]
  ]
  where
    h = harmonic (1 + r `mod` 1000) size

main :: IO ()
main = do
  [size, rounds] <- map read <$> getArgs
  let add totals r = let new = zipWith (\t x -> (t + x) `mod` (10 ^ (30 :: Int))) totals (results size r) in sum new `seq` new
  mapM_ putStrLn (zipWith (\name x -> name ++ " " ++ show x) ["roots", "harmonics", "orbits"] (foldl' add [0, 0, 0] [1 .. rounds]))
