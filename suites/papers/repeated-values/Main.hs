-- Returns a constructor application that is already bound, a common subexpression in WHNF (Chitil, section 3.4).
{-# LANGUAGE BangPatterns #-}
module Main (main) where

import System.Environment (getArgs)

data Path = Origin | Step Int Path

weight :: Path -> Int
weight Origin = 0
weight (Step size rest) = size + weight rest

-- The result repeats @candidate@, and is not itself the right-hand side of a let.
extend :: Int -> Path -> Path
extend size path =
  let candidate = Step size path
   in if weight candidate `rem` 4 /= 0
        then Step size path
        else extend (size + 1) candidate

survey :: Int -> Int -> Int
survey 0 !acc = acc
survey n !acc = survey (n - 1) (acc + weight (extend n (extend (acc `rem` 100) Origin)))

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (survey n 0)
