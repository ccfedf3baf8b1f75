-- Runs bit streams through nand2, whose constant results CPR makes the caller box again (CPR paper, sections 3.5 and 6.2).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

type Bit = Int

nand2 :: [Bit] -> [Bit] -> [Bit]
nand2 = zipWith gate

-- Any level above 1 counts as high. The recursion stops the gate from being inlined.
gate :: Bit -> Bit -> Bit
gate 1 1 = 0
gate a b
  | a > 1 = gate 1 b
  | b > 1 = gate a 1
  | otherwise = 1

xor2 :: [Bit] -> [Bit] -> [Bit]
xor2 xs ys = nand2 (nand2 xs both) (nand2 ys both)
  where
    both = nand2 xs ys

-- Each stage combines a stream with itself one tick later.
scramble :: Int -> [Bit] -> [Bit]
scramble 0 bits = bits
scramble stages bits = scramble (stages - 1) (xor2 bits (0 : bits))

highTicks :: Int -> Int -> Int
highTicks ticks seed = foldl' (+) 0 (scramble 7 [(t * t + seed) `quot` 5 `rem` 3 | t <- [1 .. ticks]])

main :: IO ()
main = do
  [ticks, rounds] <- map read <$> getArgs
  print (sum (map (highTicks ticks) [1 .. rounds]))
