-- What the GRIN passes must not change: each traced thunk runs once, however it is reached.
module Main (main) where

import Control.Exception
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

data Stream a = Done | More a (Stream a)

runs :: IORef Int
runs = unsafePerformIO (newIORef 0)
{-# NOINLINE runs #-}

counted :: a -> a
counted x = unsafePerformIO (modifyIORef' runs (+ 1) >> return x)
{-# NOINLINE counted #-}

report :: String -> Int -> IO ()
report name result = do
  _ <- evaluate result
  count <- readIORef runs
  writeIORef runs 0
  putStrLn (unwords [name, show result, show count])

from :: Int -> Int -> Stream Int
from m n = if m > n then Done else More (counted m) (from (m + 1) n)

mapS :: (a -> b) -> Stream a -> Stream b
mapS _ Done = Done
mapS f (More x rest) = More (f x) (mapS f rest)

filterS :: (a -> Bool) -> Stream a -> Stream a
filterS _ Done = Done
filterS p (More x rest) = if p x then More x (filterS p rest) else filterS p rest

zipS :: Stream Int -> Stream Int -> Stream Int
zipS (More x xs) (More y ys) = More (x * y) (zipS xs ys)
zipS _ _ = Done

takeS :: Int -> Stream a -> Stream a
takeS 0 _ = Done
takeS _ Done = Done
takeS n (More x rest) = More x (takeS (n - 1) rest)

total :: Int -> Stream Int -> Int
total acc Done = acc
total acc (More x rest) = total (acc + x) rest

size :: Stream a -> Int
size Done = 0
size (More _ rest) = 1 + size rest

find :: Int -> Stream Int -> Maybe Int
find _ Done = Nothing
find limit (More x rest) = if x > limit then Just (x * 2) else find limit rest

halves :: Stream Int -> (Stream Int, Stream Int)
halves Done = (Done, Done)
halves (More x rest) = let (left, right) = halves rest in (More x right, left)

main :: IO ()
main = do
  report "pipeline" (total 0 (mapS (* 3) (filterS even (from 1 100))))
  report "unused elements" (size (mapS (+ 1) (from 1 101)))
  report "used twice" (let s = mapS (+ 1) (from 1 102) in total 0 s + total 1 s)
  report "zipped with itself" (let s = from 1 103 in total 0 (zipS s (mapS (+ 1) s)))
  report "cut short" (total 0 (takeS 5 (zipS (from 1 maxBound) (from 2 maxBound))))
  report "returned node" (maybe 0 (+ 1) (find 50 (from 1 104)) + maybe 7 (+ 1) (find 500 (from 1 105)))
  report "selectors" (let (left, right) = halves (from 1 106) in total 0 left - total 0 right + size left)
  report "closure" (let s = from 1 107 in total 0 (mapS (\k -> total k s) (More 1 (More 2 Done))))
  cell <- newIORef (from 1 108)
  readIORef cell >>= report "reference" . total 0
  readIORef cell >>= report "reference again" . total 1
  let failing = total 0 (mapS (\x -> if x == 9 then throw Overflow else x) (from 1 109))
  mapM_ (\n -> try (evaluate (failing + n)) >>= report "exception" . either (\Overflow -> n) id) [1, 2]
