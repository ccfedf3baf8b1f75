-- Returns records of three, six and twelve fields, on either side of a limit on CPR's width (CPR paper, section 3.1).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

data Three = Three !Int !Int !Int

data Six = Six !Int !Int !Int !Int !Int !Int

data Twelve = Twelve !Int !Int !Int !Int !Int !Int !Int !Int !Int !Int !Int !Int

-- Each is a shift register with feedback, fed the octal digits of a number.
three :: Int -> Three
three n
  | n < 8 = Three n 1 2
  | otherwise = case three (n `quot` 8) of
      Three a b c -> Three (c + n `rem` 8) a (a + b)

six :: Int -> Six
six n
  | n < 8 = Six n 1 2 3 4 5
  | otherwise = case six (n `quot` 8) of
      Six a b c d e f -> Six (f + n `rem` 8) a b (a + c) d e

twelve :: Int -> Twelve
twelve n
  | n < 8 = Twelve n 1 2 3 4 5 6 7 8 9 10 11
  | otherwise = case twelve (n `quot` 8) of
      Twelve a b c d e f g h i j k l -> Twelve (l + n `rem` 8) a b c (a + d) e f g (e + h) i j k

signature :: Int -> Int
signature n = case (three n, six n, twelve n) of
  (Three a b c, Six d e f g h i, Twelve j k l m o p q r s t u v) ->
    a * b + c + d * e + f + g + h + i + j * k + l + m + o + p + q + r + s + t + u + v

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (foldl' (\acc k -> acc + signature k) 0 [1 .. n])
