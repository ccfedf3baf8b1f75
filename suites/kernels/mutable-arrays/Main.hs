-- Shuffles, heap-sorts and counts cycles in place, with unboxed and boxed ST arrays.
{-# LANGUAGE FlexibleContexts #-}
module Main (main) where

import Control.Monad
import Control.Monad.ST
import Data.Array.ST
import Data.Array.Unboxed
import Data.List (foldl')
import Data.STRef
import System.Environment (getArgs)

swap :: STUArray s Int Int -> Int -> Int -> ST s ()
swap cells i j = do
  x <- readArray cells i
  readArray cells j >>= writeArray cells i
  writeArray cells j x

permutation :: Int -> Int -> UArray Int Int
permutation n seed = runSTUArray $ do
  cells <- newListArray (0, n - 1) [0 ..]
  state <- newSTRef seed
  forM_ [1 .. n - 1] $ \i -> do
    modifySTRef' state (\s -> s * 48271 `rem` 2147483647)
    s <- readSTRef state
    swap cells i (s `rem` (i + 1))
  return cells

siftDown :: STUArray s Int Int -> Int -> Int -> ST s ()
siftDown heap end parent = when (left < end) $ do
  child <-
    if left + 1 < end
      then (\l r -> if r > l then left + 1 else left) <$> readArray heap left <*> readArray heap (left + 1)
      else return left
  misplaced <- (<) <$> readArray heap parent <*> readArray heap child
  when misplaced $ swap heap parent child >> siftDown heap end child
  where
    left = 2 * parent + 1

heapSort :: Int -> [Int] -> UArray Int Int
heapSort n values = runSTUArray $ do
  heap <- newListArray (0, n - 1) values
  mapM_ (siftDown heap n) [n `div` 2, n `div` 2 - 1 .. 0]
  forM_ [n - 1, n - 2 .. 1] $ \end -> swap heap 0 end >> siftDown heap end 0
  return heap

-- Writes young values into one large boxed array.
cycleCount :: UArray Int Int -> Int
cycleCount next = runST $ do
  owners <- newArray (bounds next) Nothing :: ST s (STArray s Int (Maybe Int))
  let claim owner i = readArray owners i >>= maybe (writeArray owners i (Just owner) >> claim owner (next ! i)) (const (return ()))
      visit found i = do
        claim i i
        owner <- readArray owners i
        return $! if owner == Just i then found + 1 else found
  foldM visit 0 (indices next)

main :: IO ()
main = do
  [n, rounds] <- map read <$> getArgs
  let step (cycles, medians) seed =
        let p = permutation n seed
            cycles' = cycles + cycleCount p
            medians' = medians + heapSort n [i * x | (i, x) <- assocs p] ! (n `div` 2)
         in cycles' `seq` medians' `seq` (cycles', medians')
  print (foldl' step (0, 0) [1 .. rounds])
