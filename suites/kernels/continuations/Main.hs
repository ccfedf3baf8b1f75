-- Builds and calls closures: a continuation monad with early exit, two-continuation search and difference lists.
{-# LANGUAGE RankNTypes #-}
module Main (main) where

import Control.Monad (ap, foldM, liftM, when)
import Data.List (foldl')
import System.Environment (getArgs)

newtype Cont r a = Cont {runCont :: (a -> r) -> r}

instance Functor (Cont r) where fmap = liftM
instance Applicative (Cont r) where { pure x = Cont ($ x); (<*>) = ap }
instance Monad (Cont r) where m >>= f = Cont (\k -> runCont m (\x -> runCont (f x) k))

withExit :: ((a -> Cont r b) -> Cont r a) -> Cont r a
withExit body = Cont (\k -> runCont (body (\x -> Cont (\_ -> k x))) k)

-- A search is given what to do with a success, and what to do on failure.
newtype Search a = Search {runSearch :: forall r. (a -> r -> r) -> r -> r}

instance Functor Search where fmap = liftM
instance Applicative Search where { pure x = Search (\yes -> yes x); (<*>) = ap }
instance Monad Search where m >>= f = Search (\yes -> runSearch m (\x -> runSearch (f x) yes))

between :: Int -> Int -> Search Int
between low high
  | low > high = Search (\_ no -> no)
  | otherwise = Search (\yes no -> yes low (runSearch (between (low + 1) high) yes no))

-- Increasing lists of the given length and sum.
splits :: Int -> Int -> Int -> Search ([Int] -> [Int])
splits 1 least total = (:) <$> between (max least total) total
splits count least total = do
  first <- between least (total `div` count)
  rest <- splits (count - 1) (first + 1) (total - first)
  return ((first :) . rest)

cappedProduct :: Int -> [Int] -> Int
cappedProduct cap xs = runCont (withExit (\exit -> foldM (step exit) 1 xs)) id
  where
    step exit acc x = do
      when (acc * x > cap) (exit acc)
      return (acc * x)

score :: Int -> Int -> Int
score total r = foldl' (flip ($)) r adjustments
  where
    adjustments = runSearch (splits (3 + r `mod` 3) 1 (total + r `mod` 17)) (\parts -> (adjust (parts []) :)) []
    adjust parts acc = (acc * 7 + cappedProduct (500 + r) parts) `mod` 1000003

main :: IO ()
main = do
  [total, rounds] <- map read <$> getArgs
  print (foldl' (+) 0 (map (score total) [1 .. rounds]))
