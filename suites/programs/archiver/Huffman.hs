-- Canonical Huffman codes, packed into bytes.
module Huffman (Packed, payload, encode, decode) where

import Data.Bits (shiftL, testBit)
import qualified Data.IntMap as IntMap
import Data.List (foldl', insertBy, sort, sortOn)
import Data.Ord (comparing)

data Packed = Packed {codeLengths :: [(Int, Int)], symbolCount :: Int, payload :: [Int]}

data Tree = Tip Int | Bin Tree Tree

-- Pairs of code length and symbol, in canonical order.
lengthsFor :: [Int] -> [(Int, Int)]
lengthsFor symbols = sort (grow (sortOn fst [(n, Tip s) | (s, n) <- IntMap.toList counts]))
  where
    counts = foldl' (\m s -> IntMap.insertWith (+) s (1 :: Int) m) IntMap.empty symbols
    grow [] = []
    grow [(_, tree)] = depths 0 tree []
    grow ((m, a) : (n, b) : rest) = grow (insertBy (comparing fst) (m + n, Bin a b) rest)
    depths d (Tip s) = ((max 1 d, s) :)
    depths d (Bin a b) = depths (d + 1) a . depths (d + 1) b

codeWords :: [(Int, Int)] -> [(Int, [Bool])]
codeWords = go 0 0
  where
    go :: Int -> Int -> [(Int, Int)] -> [(Int, [Bool])]
    go _ _ [] = []
    go next previous ((len, symbol) : rest) =
      let code = next `shiftL` (len - previous)
       in (symbol, bitsOf len code) : go (code + 1) len rest

bitsOf :: Int -> Int -> [Bool]
bitsOf width value = [testBit value i | i <- [width - 1, width - 2 .. 0]]

toBytes :: [Bool] -> [Int]
toBytes [] = []
toBytes bits = foldl' (\byte b -> 2 * byte + fromEnum b) 0 (take 8 (now ++ repeat False)) : toBytes later
  where
    (now, later) = splitAt 8 bits

encode :: [Int] -> Packed
encode symbols = Packed lengths (length symbols) (toBytes (concatMap (table IntMap.!) symbols))
  where
    lengths = lengthsFor symbols
    table = IntMap.fromList (codeWords lengths)

decode :: Packed -> [Int]
decode packed = take (symbolCount packed) (walk root (concatMap (bitsOf 8) (payload packed)))
  where
    root = rebuild (codeWords (codeLengths packed))
    rebuild [(symbol, [])] = Tip symbol
    rebuild codes = Bin (rebuild [(s, c) | (s, False : c) <- codes]) (rebuild [(s, c) | (s, True : c) <- codes])
    walk (Tip symbol) bits = symbol : walk root bits
    walk (Bin zero one) (b : bits) = walk (if b then one else zero) bits
    walk _ [] = []
