-- L'Ecuyer's combined generator (Communications of the ACM 31(6), 1988), which version 1.1 of
-- the package `random` also uses.
module System.Random
  ( RandomGen (..), StdGen, mkStdGen, Random (..), getStdGen, setStdGen, newStdGen, getStdRandom
  ) where

import Base
import Data.IORef

class RandomGen g where
  next :: g -> (Int, g)
  genRange :: g -> (Int, Int)
  split :: g -> (g, g)
  genRange _ = (minBound, maxBound)

data StdGen = StdGen !Int !Int

instance Show StdGen where
  showsPrec context (StdGen a b) = showsPrec context a . showChar ' ' . showsPrec context b

firstModulus, secondModulus :: Int
firstModulus = 2147483563
secondModulus = 2147483399

mkStdGen :: Int -> StdGen
mkStdGen seed = case (seed `mod` 0x80000000) `quotRem` (firstModulus - 1) of
  (high, low) -> StdGen (low + 1) (high + 1)

advance :: StdGen -> StdGen
advance (StdGen a b) = StdGen (40014 * a `rem` firstModulus) (40692 * b `rem` secondModulus)

instance RandomGen StdGen where
  next generator = case advance generator of
    later@(StdGen a b) -> case if a > b then a - b else a - b + firstModulus - 1 of
      !value -> (value, later)
  genRange _ = (1, firstModulus - 1)
  split generator@(StdGen a b) = case advance generator of
    StdGen a' b' ->
      ( StdGen (a `rem` (firstModulus - 1) + 1) b'
      , StdGen a' (if b == 1 then secondModulus - 1 else b - 1) )

class Random a where
  randomR :: RandomGen g => (a, a) -> g -> (a, g)
  random :: RandomGen g => g -> (a, g)
  randomRs :: RandomGen g => (a, a) -> g -> [a]
  randoms :: RandomGen g => g -> [a]
  randomRIO :: (a, a) -> IO a
  randomIO :: IO a
  randomRs limits = draws (randomR limits)
  randoms = draws random
  randomRIO limits = getStdRandom (randomR limits)
  randomIO = getStdRandom random

draws :: (g -> (a, g)) -> g -> [a]
draws draw = go
  where
    go generator = case draw generator of (!x, later) -> x : go later

-- Gathers a thousand times more possibilities than it needs, which keeps the bias small.
between :: (RandomGen g, Num a) => Integer -> Integer -> g -> (a, g)
between low high generator
  | low > high = between high low generator
  | otherwise = go 1 0 generator
  where
    choices = high - low + 1
    (least, greatest) = genRange generator
    base = toInteger greatest - toInteger least + 1
    go !possibilities !value current
      | possibilities >= 1000 * choices = (fromInteger (low + value `mod` choices), current)
      | otherwise = case next current of
          (x, later) ->
            go (possibilities * base) (value * base + toInteger x - toInteger least) later

enumBetween :: (RandomGen g, Enum a) => (a, a) -> g -> (a, g)
enumBetween (low, high) generator =
  case between (toInteger (fromEnum low)) (toInteger (fromEnum high)) generator of
    (n, later) -> (toEnum n, later)

instance Random Integer where
  randomR (low, high) = between low high
  random = between (toInteger (minBound :: Int)) (toInteger (maxBound :: Int))

instance Random Int where
  randomR = enumBetween
  random = enumBetween (minBound, maxBound)

instance Random Word where
  randomR (low, high) = between (toInteger low) (toInteger high)
  random = randomR (minBound, maxBound)

instance Random Char where
  randomR = enumBetween
  random = enumBetween (minBound, maxBound)

instance Random Bool where
  randomR = enumBetween
  random = enumBetween (False, True)

instance Random Double where
  randomR = fractionBetween
  random = fraction 53

instance Random Float where
  randomR = fractionBetween
  random = fraction 24

fraction :: (RandomGen g, RealFloat a) => Int -> g -> (a, g)
fraction bits generator = case between 0 (2 ^ bits - 1) generator of
  (mantissa, later) -> (encodeFloat mantissa (negate bits), later)

fractionBetween :: (RandomGen g, Random a, RealFloat a) => (a, a) -> g -> (a, g)
fractionBetween (a, b) generator = case random generator of
  (part, later) -> (2 * (min a b / 2 + part * abs (b / 2 - a / 2)), later)

foreign import ccall "rt_wall_nanoseconds" wallNanoseconds# :: IntCall

globalGenerator :: IORef StdGen
globalGenerator = unsafePerformIO (intEffect wallNanoseconds# >>= newIORef . mkStdGen)
{-# NOINLINE globalGenerator #-}

getStdGen, newStdGen :: IO StdGen
getStdGen = readIORef globalGenerator
newStdGen = atomicModifyIORef' globalGenerator split

setStdGen :: StdGen -> IO ()
setStdGen = writeIORef globalGenerator

getStdRandom :: (StdGen -> (a, StdGen)) -> IO a
getStdRandom draw =
  atomicModifyIORef' globalGenerator (\old -> case draw old of (x, new) -> (new, x))
