-- Families of formulas near the edge of satisfiability.
module Problems (Formula (..), Literal, randomFormula, colouring, pigeonhole) where

import Data.Bits (shiftL, shiftR, xor)
import Data.List (nub, tails)
import Data.Word (Word64)

-- A variable's number, negated for its complement.
type Literal = Int

data Formula = Formula {variableCount :: Int, clauses :: [[Literal]]}

xorshift :: Int -> [Int]
xorshift seed = map (fromIntegral . (`shiftR` 34)) (drop 4 (iterate step (fromIntegral seed * 0x9E3779B97F4A7C15)))
  where
    step :: Word64 -> Word64
    step = mix (`shiftL` 17) . mix (`shiftR` 7) . mix (`shiftL` 13)
    mix shifted x = x `xor` shifted x

-- Groups of numbers that all differ modulo the bound.
distinctGroups :: Int -> Int -> [Int] -> [[Int]]
distinctGroups size bound numbers = [group | length (nub (map (`mod` bound) group)) == size] ++ distinctGroups size bound rest
  where
    (group, rest) = splitAt size numbers

randomFormula :: Int -> Int -> Formula
randomFormula count seed = Formula count (take (count * 426 `div` 100) (map (map literal) (distinctGroups 3 count (xorshift seed))))
  where
    literal r = (if even (r `div` count) then id else negate) (1 + r `mod` count)

atMostOne :: [Literal] -> [[Literal]]
atMostOne literals = [[-a, -b] | a : others <- tails literals, b <- others]

colouring :: Int -> Int -> Int -> Formula
colouring colours vertices seed = Formula (colours * vertices) (concatMap painted [0 .. vertices - 1] ++ concatMap apart edges)
  where
    has vertex colour = (vertex `mod` vertices) * colours + colour
    edges = take (vertices * 22 `div` 10) (distinctGroups 2 vertices (xorshift (seed + 1000)))
    painted vertex = let options = map (has vertex) [1 .. colours] in options : atMostOne options
    apart ends = concat [atMostOne [has vertex colour | vertex <- ends] | colour <- [1 .. colours]]

pigeonhole :: Int -> Formula
pigeonhole holes = Formula (holes * (holes + 1)) (housed ++ uncrowded)
  where
    sits pigeon hole = pigeon * holes + hole
    housed = [map (sits pigeon) [1 .. holes] | pigeon <- [0 .. holes]]
    uncrowded = concat [atMostOne [sits pigeon hole | pigeon <- [0 .. holes]] | hole <- [1 .. holes]]
