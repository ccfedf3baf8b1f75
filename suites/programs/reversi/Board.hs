-- The rules, on one 64-bit word for each side.
module Board (Position, start, pass, successors, discDifference, mobility, placement, frontier, draw) where

import Data.Bits
import Data.List (foldl')
import Data.Word (Word64)

data Position = Position {mine :: !Word64, theirs :: !Word64} deriving (Eq, Ord)

data Direction = North | NorthEast | East | SouthEast | South | SouthWest | West | NorthWest
  deriving (Enum, Bounded)

start :: Position
start = Position (bit 28 .|. bit 35) (bit 27 .|. bit 36)

pass :: Position -> Position
pass (Position own other) = Position other own

slide :: Direction -> Word64 -> Word64
slide direction discs = case direction of
  North -> discs `shiftR` 8
  South -> discs `shiftL` 8
  East -> eastward `shiftL` 1
  West -> westward `shiftR` 1
  NorthEast -> eastward `shiftR` 7
  NorthWest -> westward `shiftR` 9
  SouthEast -> eastward `shiftL` 9
  SouthWest -> westward `shiftL` 7
  where
    eastward = discs .&. 0x7F7F7F7F7F7F7F7F
    westward = discs .&. 0xFEFEFEFEFEFEFEFE

everyWay :: (Direction -> Word64) -> Word64
everyWay f = foldl' (.|.) 0 (map f [minBound .. maxBound])

-- The unbroken lines of opposing discs that lead away from the given squares.
run :: Position -> Direction -> Word64 -> Word64
run position direction = go 0
  where
    go found edge = case slide direction edge .&. theirs position of
      0 -> found
      next -> go (found .|. next) next

vacant :: Position -> Word64
vacant (Position own other) = complement (own .|. other)

legal :: Position -> Word64
legal position = vacant position .&. everyWay (\d -> slide d (run position d (mine position)))

place :: Position -> Word64 -> Position
place position square = Position (theirs position `xor` flipped) (mine position .|. flipped .|. square)
  where
    flipped = everyWay $ \d ->
      let line = run position d square
       in if slide d line .&. mine position /= 0 then line else 0

squares :: Word64 -> [Word64]
squares 0 = []
squares set = let lowest = set .&. negate set in lowest : squares (set `xor` lowest)

-- Each result is seen from the side that moves next. There are none when the game is over.
successors :: Position -> [Position]
successors position = case legal position of
  0 -> [pass position | legal (pass position) /= 0]
  moves -> map (place position) (squares moves)

advantage :: (Position -> Int) -> Position -> Int
advantage measure position = measure position - measure (pass position)

discDifference, mobility, placement, frontier :: Position -> Int
discDifference = advantage (popCount . mine)
mobility = advantage (popCount . legal)
placement = advantage (\p -> sum [worth * popCount (mine p .&. region) | (worth, region) <- regions])
  where
    regions = [(30, 0x8100000000000081), (-12, 0x0042000000004200), (-4, 0x4281000000008142), (3, 0x3C0081818181003C)]
frontier = advantage (\p -> popCount (mine p .&. everyWay (`slide` vacant p)))

draw :: Position -> String
draw (Position own other) = unlines [[disc (8 * row + column) | column <- [0 .. 7]] | row <- [0 .. 7]]
  where
    disc i
      | testBit own i = 'x'
      | testBit other i = 'o'
      | otherwise = '.'
