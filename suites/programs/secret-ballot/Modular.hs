-- Modular arithmetic and probable primes.
module Modular (power, inverse, nextPrime, smallPrimes) where

import Data.Bits (shiftR)

power :: Integer -> Integer -> Integer -> Integer
power modulus = go 1
  where
    go acc _ 0 = acc
    go acc base e = acc `seq` go (if odd e then acc * base `mod` modulus else acc) (base * base `mod` modulus) (e `shiftR` 1)

inverse :: Integer -> Integer -> Integer
inverse modulus x = go modulus (x `mod` modulus) 0 1
  where
    go 1 0 s _ = s `mod` modulus
    go _ 0 _ _ = error "inverse: the number shares a factor with the modulus"
    go a b s t = let (q, r) = a `quotRem` b in go b r t $! s - q * t

smallPrimes :: [Integer]
smallPrimes = 2 : filter (\n -> all (\p -> n `rem` p /= 0) (takeWhile (\p -> p * p <= n) smallPrimes)) [3, 5 ..]

-- The Miller-Rabin test, after trial division. The number must be larger than the primes tried.
probablyPrime :: Integer -> Bool
probablyPrime n = all (\p -> n `rem` p /= 0) (take 40 smallPrimes) && all passes (take 8 smallPrimes)
  where
    (twos, oddPart) = until (odd . snd) (\(k, m) -> (k + 1, m `div` 2)) (0, n - 1)
    passes witness =
      let start = power n witness oddPart
       in start == 1 || (n - 1) `elem` take twos (iterate (\x -> x * x `mod` n) start)

nextPrime :: Integer -> Integer
nextPrime = until probablyPrime (+ 1)
