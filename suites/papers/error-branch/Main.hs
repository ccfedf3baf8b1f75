-- Decodes digits with a function that builds its result or calls a wrapper of error (CPR paper, section 3.4).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

panic :: String -> a
panic message = error ("error-branch: " ++ message)

-- The value that the decimal digits of a number have in another base.
inBase :: Int -> Int -> Int
inBase base digits
  | digits < 0 = panic ("negative numeral " ++ show digits)
  | digit >= base = panic ("digit " ++ show digit ++ " is too large for base " ++ show base)
  | digits < 10 = digit
  | otherwise = digit + base * inBase base (digits `quot` 10)
  where
    digit = digits `rem` 10

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (foldl' (\acc k -> acc + inBase (10 + k `rem` 7) k) 0 [1 .. n])
