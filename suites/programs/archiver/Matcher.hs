-- Replaces repeated strings by references to earlier text, found through chains of three-byte prefixes.
module Matcher (encode, decode) where

import Control.Monad (foldM_, forM_)
import Control.Monad.ST (ST)
import Data.Array.ST
import Data.Array.Unboxed
import qualified Data.IntMap as IntMap
import Data.List (foldl')

data Token = Literal !Int | Copy !Int !Int

window, longestMatch, chainLimit :: Int
window = 4095
longestMatch = 40
chainLimit = 8

tokenise :: [Int] -> [Token]
tokenise bytes = go 0 IntMap.empty
  where
    size = length bytes
    text = listArray (0, size - 1) bytes :: UArray Int Int
    prefix i = (text ! i * 256 + text ! (i + 1)) * 256 + text ! (i + 2)
    remember chains i
      | i + 2 < size = IntMap.insertWith (++) (prefix i) [i] chains
      | otherwise = chains
    common i j = length (takeWhile (\k -> text ! (i + k) == text ! (j + k)) [0 .. min longestMatch (size - i) - 1])
    go i chains
      | i >= size = []
      | null candidates = Literal (text ! i) : go (i + 1) (remember chains i)
      | otherwise = Copy len (i - start) : go (i + len) (foldl' remember chains [i .. i + len - 1])
      where
        earlier = if i + 2 < size then IntMap.findWithDefault [] (prefix i) chains else []
        candidates = take chainLimit (takeWhile (>= i - window) earlier)
        (len, start) = maximum [(common i j, j) | j <- candidates]

-- Symbols above 255 are lengths, and the two after one are the halves of a distance.
encode :: [Int] -> [Int]
encode = concatMap symbols . tokenise
  where
    symbols (Literal byte) = [byte]
    symbols (Copy len distance) = [256 + len, distance `div` 64, distance `mod` 64]

parse :: [Int] -> [Token]
parse (s : high : low : rest) | s > 255 = Copy (s - 256) (64 * high + low) : parse rest
parse (s : rest) = Literal s : parse rest
parse [] = []

decode :: [Int] -> [Int]
decode symbols = elems (runSTUArray expand)
  where
    tokens = parse symbols
    width (Literal _) = 1
    width (Copy len _) = len
    expand :: ST s (STUArray s Int Int)
    expand = do
      text <- newArray (0, sum (map width tokens) - 1) 0
      let place i token = do
            case token of
              Literal byte -> writeArray text i byte
              Copy len distance -> forM_ [i .. i + len - 1] $ \k -> readArray text (k - distance) >>= writeArray text k
            return (i + width token)
      foldM_ place 0 tokens
      return text
