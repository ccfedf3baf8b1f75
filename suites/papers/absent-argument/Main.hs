-- Threads a trace that nothing reads through a loop, for absence analysis to drop (Mycroft and Norman, part II, section 7).
module Main (main) where

import Data.List (foldl')
import System.Environment (getArgs)

data Options = Options {modulus :: Int, label :: String}

-- The trace is only ever passed on, and the label is used only by the trace.
iterateMap :: Options -> [String] -> Int -> Int -> Int
iterateMap options trace steps x
  | steps == 0 = x `rem` modulus options
  | otherwise = iterateMap options (entry : trace) (steps - 1) $! (x * 75 + steps) `rem` modulus options
  where
    entry = label options ++ ": " ++ show x

main :: IO ()
main = do
  [steps, rounds] <- map read <$> getArgs
  let run r = iterateMap (Options (65537 + r) ("round " ++ show r)) [] steps r
  print (foldl' (\acc r -> acc + run r) 0 [1 .. rounds])
