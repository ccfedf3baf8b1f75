-- Each case needs little memory only if the runtime is safe for space.
module Main (main) where

import Control.Exception
import Data.List (foldl')
import System.Environment

{-# NOINLINE isEven #-}
isEven :: Int -> Bool
isEven n = if n == 0 then True else isOdd (n - 1)

{-# NOINLINE isOdd #-}
isOdd :: Int -> Bool
isOdd n = if n == 0 then False else isEven (n - 1)

newtype Step = Step (Step -> Int -> Int)

{-# NOINLINE bounce #-}
bounce :: Step -> Int -> Int
bounce step@(Step next) n = if n == 0 then 0 else next step (n - 1)

{-# NOINLINE from #-}
from :: Int -> [Int]
from n = n `seq` n : from (n + 1)

-- The start depends on n, so that the list cannot be floated out and shared between cases.
upTo :: Int -> [Int]
upTo n = take n (from (signum n))

{-# NOINLINE naturals #-}
naturals :: [Int]
naturals = from 0

{-# NOINLINE total #-}
total :: [Int] -> Int
total = foldl' (+) 0

{-# NOINLINE deep #-}
deep :: [Int] -> Int
deep = foldr (+) 0

retry :: Int -> IO Int
retry 0 = return 0
retry n = throwIO Overflow `catch` \e -> if e == Overflow then retry (n - 1) else return n

run :: Int -> String -> IO ()
run n "mutual" = print (isEven n)
run n "unknown" = print (bounce (Step bounce) n)
run n "stream" = print (total (upTo n))
run n "constant" = print (naturals !! n)
run n "selector" = print (map length (lines (replicate n 'x' ++ "\nend")))
run n "handler" = print =<< retry n
run n "deep" = print (deep (upTo n))
run n "hoard" = let held = upTo n in print (total held + length held)
run _ other = error other

main :: IO ()
main = do
  args <- getArgs
  case args of
    [name, size] -> run (read size) name
    _ -> mapM_ (run 1000000) ["mutual", "unknown", "stream", "selector", "handler"] >> run 1000000 "constant"
