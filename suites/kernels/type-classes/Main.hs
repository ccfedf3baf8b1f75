-- Evaluates one overloaded polynomial and its statistics at several numeric and monoid instances.
{-# LANGUAGE ExistentialQuantification #-}
module Main (main) where

import Data.List (foldl')
import Data.Monoid (All (..), Sum (..))
import System.Environment (getArgs)

newtype Residue = Residue Int deriving (Eq)

residue :: Int -> Residue
residue n = Residue (n `mod` 10007)

instance Num Residue where
  Residue a + Residue b = residue (a + b)
  Residue a * Residue b = residue (a * b)
  negate (Residue a) = residue (negate a)
  abs = id
  signum (Residue a) = Residue (signum a)
  fromInteger = residue . fromInteger

-- A value together with its derivative.
data Dual a = Dual !a !a

instance Num a => Num (Dual a) where
  Dual a da + Dual b db = Dual (a + b) (da + db)
  Dual a da * Dual b db = Dual (a * b) (a * db + da * b)
  negate (Dual a da) = Dual (negate a) (negate da)
  abs (Dual a da) = Dual (abs a) (da * signum a)
  signum (Dual a _) = Dual (signum a) 0
  fromInteger n = Dual (fromInteger n) 0

class Digest a where
  digest :: a -> Int
  digestAll :: [a] -> Int
  digestAll = foldl' (\hash x -> (hash * 33 + digest x) `mod` 1000003) 5381

instance Digest Int where digest = (`mod` 65521)
instance Digest Bool where digest = fromEnum
instance Digest Residue where digest (Residue a) = a
instance Digest a => Digest (Dual a) where digest (Dual a da) = digest (a, da)
instance Digest a => Digest [a] where digest = digestAll
instance (Digest a, Digest b) => Digest (a, b) where digest (a, b) = 257 * digest a + digest b

data Item = forall a. Digest a => Item a

instance Digest Item where digest (Item a) = digest a

horner :: Num a => [Int] -> a -> a
horner coefficients x = foldl' (\acc c -> acc * x + fromIntegral c) 0 coefficients

-- Polymorphic recursion: the dictionary grows with the depth, so no specialisation covers it.
nested :: Digest a => Int -> a -> Int
nested 0 x = digest x
nested depth x = nested (depth - 1) (x, depth)

summarise :: (Foldable t, Integral a) => t a -> (a, Bool)
summarise xs = case foldMap (\x -> (Sum x, All (x < 90))) xs of
  (Sum total, All small) -> (total, small)

items :: Int -> Int -> [Item]
items degree seed =
  [ Item (horner coefficients x)
  , Item (horner coefficients (Dual x 1))
  , Item (horner coefficients (Dual (Dual x 1) 1))
  , Item (horner (take 8 coefficients) (seed `mod` 9))
  , Item (summarise coefficients)
  , Item (nested (seed `mod` 12) x)
  ]
  where
    x = residue seed
    coefficients = [(seed + i * i) `mod` 97 | i <- [0 .. degree]]

main :: IO ()
main = do
  [degree, rounds] <- map read <$> getArgs
  print (digest (concatMap (items degree) [1 .. rounds]))
