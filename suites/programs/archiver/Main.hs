-- Compresses generated prose by dictionary matching and by block sorting, Huffman-codes both, and decodes them again.
module Main (main) where

import qualified BlockSort
import Data.Array
import Data.Bits (complement, shiftR, testBit, xor, (.&.))
import Data.Char (ord, toUpper)
import Data.List (foldl', transpose)
import Data.Word (Word32)
import qualified Huffman
import qualified Matcher
import System.Environment (getArgs)
import Text.Printf (printf)

data Codec = Codec {codecName :: String, forward :: [Int] -> [Int], backward :: [Int] -> [Int]}

codecs :: [Codec]
codecs =
  [ Codec "plain" id id
  , Codec "dictionary" Matcher.encode Matcher.decode
  , Codec "block-sort" BlockSort.encode BlockSort.decode
  ]

-- Words are drawn with a bias to the front of the vocabulary, as in real text.
prose :: Int -> String
prose seed = sentences (map (`shiftR` 12) (tail (iterate (\s -> (s * 1103515245 + 12345) .&. 0x7FFFFFFF) seed)))
  where
    sentences (r : rs) =
      let (now, later) = splitAt (4 + r `mod` 9) rs
       in capitalise (unwords (map pick now)) ++ ". " ++ sentences later
    sentences [] = []
    pick r = vocabulary ! (r `mod` (1 + r `div` 64 `mod` length vocabulary))
    capitalise text = map toUpper (take 1 text) ++ drop 1 text

vocabulary :: Array Int String
vocabulary = listArray (0, length entries - 1) entries
  where
    entries =
      words
        "the of and a to in ship harbour tide wind was with morning cargo north crew rope slowly \
        \lantern captain anchor weather against island chart signal between returned evening salt"

crcTable :: Array Word32 Word32
crcTable = listArray (0, 255) [iterate step n !! 8 | n <- [0 .. 255]]
  where
    step c = if testBit c 0 then 0xEDB88320 `xor` (c `shiftR` 1) else c `shiftR` 1

crc32 :: [Int] -> Word32
crc32 = complement . foldl' step 0xFFFFFFFF
  where
    step c byte = crcTable ! ((c `xor` fromIntegral byte) .&. 0xFF) `xor` (c `shiftR` 8)

data Outcome = Outcome {packedBytes :: !Int, checksum :: !Word32, restored :: !Int}

roundTrip :: [Int] -> Codec -> Outcome
roundTrip block codec = Outcome (length bytes) (crc32 bytes) (fromEnum (backward codec (Huffman.decode packed) == block))
  where
    packed = Huffman.encode (forward codec block)
    bytes = Huffman.payload packed

combine :: Outcome -> Outcome -> Outcome
combine (Outcome a b c) (Outcome x y z) = Outcome (a + x) (b `xor` y) (c + z)

main :: IO ()
main = do
  [blockSize, blocks] <- map read <$> getArgs
  let process seed =
        let outcomes = map (roundTrip (map ord (take blockSize (prose seed)))) codecs
         in foldr seq outcomes outcomes
      totals = map (foldl' combine (Outcome 0 0 0)) (transpose (map process [1 .. blocks]))
  printf "%d bytes in %d blocks\n" (blockSize * blocks) blocks
  sequence_
    [ printf "%-10s %8d bytes, crc %08x, %d restored\n" (codecName c) (packedBytes o) (checksum o) (restored o)
    | (c, o) <- zip codecs totals
    ]
