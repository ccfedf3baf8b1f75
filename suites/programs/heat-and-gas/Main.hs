-- Simulates a gas of Lennard-Jones atoms with cell lists, and the heat that it gives a plate by conjugate gradients.
module Main (main) where

import Control.Monad (foldM, when)
import Data.List (foldl')
import Gas
import Plate
import Plane
import System.Environment (getArgs)
import Text.Printf (printf)

data World = World {gas :: !Gas, plate :: !Field, iterations :: !Int}

-- The plate lies under the gas, and each atom warms it in proportion to its kinetic energy.
advance :: Int -> World -> World
advance cells world = World moved warmed (iterations world + used)
  where
    moved = foldl' (\g _ -> verlet 0.004 g) (gas world) [1 .. 3 :: Int]
    cellOf p = let Vec x y = scale (fromIntegral cells / boxSide moved) p in (clamp x, clamp y)
    clamp = min (cells - 1) . floor
    sources = deposit cells [(cellOf (position atom), 0.05 * kinetic atom) | atom <- atoms moved]
    (warmed, used) = diffuse 0.8 (combine 1 (plate world) sources)

describe :: Int -> World -> IO ()
describe step world =
  printf "step %4d: energy %.4f, temperature %.4f, plate mean %.4f peak %.4f, %d iterations\n" step
    (totalEnergy (gas world) / count) (sum (map kinetic (atoms (gas world))) / count)
    (mean (plate world)) (peak (plate world)) (iterations world)
  where
    count = fromIntegral (length (atoms (gas world))) :: Double

main :: IO ()
main = do
  [side, steps] <- map read <$> getArgs
  let cells = 2 * side
      run world step = do
        let next = advance cells world
        when ((steps - step) `mod` max 1 (steps `div` 4) == 0) (describe step next)
        return $! next
  final <- foldM run (World (lattice side) (deposit cells []) 0) [1 .. steps]
  putStrLn (unwords ("pair distribution" : map (printf "%.2f") (pairDistribution 10 (gas final))))
