-- The SHA-256 hash of a string of bytes.
module Sha256 (sha256) where

import Data.Bits
import Data.Char (ord)
import Data.List (foldl', zipWith4)
import Data.Word (Word32)
import Modular (smallPrimes)

data Registers = Registers !Word32 !Word32 !Word32 !Word32 !Word32 !Word32 !Word32 !Word32

-- The first 32 bits of the fraction of a root, by bisection.
rootBits :: Int -> Integer -> Word32
rootBits degree n = fromInteger (foldl' refine 0 [35, 34 .. 0])
  where
    refine root place = let larger = setBit root place in if larger ^ degree <= n `shiftL` (32 * degree) then larger else root

initial, constants :: [Word32]
initial = map (rootBits 2) (take 8 smallPrimes)
constants = map (rootBits 3) (take 64 smallPrimes)

chunks :: Int -> [a] -> [[a]]
chunks n = takeWhile (not . null) . map (take n) . iterate (drop n)

padded :: String -> [Word32]
padded text = map (foldl' (\w byte -> w `shiftL` 8 .|. fromIntegral byte) 0) (chunks 4 bytes)
  where
    size = length text
    bytes = map ord text ++ 0x80 : replicate ((55 - size) `mod` 64) 0 ++ [(8 * size) `shiftR` k .&. 0xFF | k <- [56, 48 .. 0]]

compress :: [Word32] -> [Word32] -> [Word32]
compress state@[a0, b0, c0, d0, e0, f0, g0, h0] block =
  case foldl' step (Registers a0 b0 c0 d0 e0 f0 g0 h0) (zipWith (+) constants schedule) of
    Registers a b c d e f g h -> zipWith (+) state [a, b, c, d, e, f, g, h]
  where
    schedule = block ++ zipWith4 expand schedule (drop 1 schedule) (drop 9 schedule) (drop 14 schedule)
    expand w x y z = w + (rotateR x 7 `xor` rotateR x 18 `xor` shiftR x 3) + y + (rotateR z 17 `xor` rotateR z 19 `xor` shiftR z 10)
    step (Registers a b c d e f g h) word = Registers (t1 + t2) a b c (d + t1) e f g
      where
        t1 = h + (rotateR e 6 `xor` rotateR e 11 `xor` rotateR e 25) + ((e .&. f) `xor` (complement e .&. g)) + word
        t2 = (rotateR a 2 `xor` rotateR a 13 `xor` rotateR a 22) + ((a .&. b) `xor` (a .&. c) `xor` (b .&. c))
compress _ _ = error "compress: the state must have eight words"

sha256 :: String -> Integer
sha256 = foldl' (\acc w -> acc `shiftL` 32 + toInteger w) 0 . foldl' compress initial . chunks 16 . padded
