-- The Burrows-Wheeler transform, followed by move-to-front and run-length coding of zeros.
module BlockSort (encode, decode) where

import Data.Array.Unboxed
import Data.List (delete, elemIndex, group, mapAccumL, sortBy, sortOn)
import Data.Maybe (fromMaybe)

encode :: [Int] -> [Int]
encode block = origin : packZeros (moveToFront lastColumn)
  where
    (origin, lastColumn) = sortRotations block

decode :: [Int] -> [Int]
decode [] = []
decode (origin : symbols) = unsort origin (moveBack (unpackZeros symbols))

sortRotations :: [Int] -> (Int, [Int])
sortRotations block = (fromMaybe 0 (elemIndex 0 order), [doubled ! (i + size - 1) | i <- order])
  where
    size = length block
    doubled = listArray (0, 2 * size - 1) (block ++ block) :: UArray Int Int
    order = sortBy (rotation 0) [0 .. size - 1]
    rotation k i j
      | k == size = EQ
      | otherwise = compare (doubled ! (i + k)) (doubled ! (j + k)) <> rotation (k + 1) i j

unsort :: Int -> [Int] -> [Int]
unsort origin column = take size (follow origin)
  where
    size = length column
    links = listArray (0, size - 1) (sortOn fst (zip column [0 ..])) :: Array Int (Int, Int)
    follow row = let (byte, next) = links ! row in byte : follow next

moveToFront, moveBack :: [Int] -> [Int]
moveToFront = snd . mapAccumL step [0 .. 255]
  where
    step recent byte = let (before, after) = break (== byte) recent in (byte : before ++ drop 1 after, length before)
moveBack = snd . mapAccumL step [0 .. 255]
  where
    step recent rank = let byte = recent !! rank in (byte : delete byte recent, byte)

-- A run of zeros becomes its length in bijective base 2, written with the symbols 0 and 1.
packZeros :: [Int] -> [Int]
packZeros = concatMap run . group
  where
    run zeros@(0 : _) = digits (length zeros)
    run others = map (+ 1) others
    digits 0 = []
    digits n = let (rest, digit) = (n - 1) `divMod` 2 in digit : digits rest

unpackZeros :: [Int] -> [Int]
unpackZeros symbols = case span (< 2) symbols of
  ([], []) -> []
  ([], s : rest) -> s - 1 : unpackZeros rest
  (digits, rest) -> replicate (foldr (\digit n -> 2 * n + digit + 1) 0 digits) 0 ++ unpackZeros rest
