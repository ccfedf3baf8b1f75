-- The loop that prints has the thunk's code inlined into it, but must not keep the thunk's CAF.
module Main (main) where

import System.Environment (getArgs)

naturals :: [Double]
naturals = [1.0 ..]

main :: IO ()
main = do
  [size] <- getArgs
  print (sum (take (read size) naturals))
