-- Molecular dynamics in two dimensions, in reduced units.
module Gas (Gas, Atom, atoms, boxSide, position, lattice, verlet, kinetic, totalEnergy, pairDistribution) where

import Data.Array
import Data.List (foldl', nub)
import Plane

data Atom = Atom {label :: !Int, position :: !Vec, velocity :: !Vec, force :: !Vec}

data Gas = Gas {boxSide :: !Double, atoms :: [Atom]}

cutoff, spacing :: Double
cutoff = 2.5
spacing = 1.3

-- Atoms on a square grid, with scattered velocities and no net momentum.
lattice :: Int -> Gas
lattice side = withForces (Gas (spacing * fromIntegral side) (zipWith3 place [0 ..] sites kicks))
  where
    sites = [scale spacing (Vec (fromIntegral i + 0.5) (fromIntegral j + 0.5)) | i <- [0 .. side - 1], j <- [0 .. side - 1]]
    kicks = [Vec (scatter (n * n + 1)) (scatter (n * n * n + 5)) | n <- [1 .. side * side]]
    scatter n = fromIntegral (n * 7621 `mod` 1009) / 336
    drift = scale (1 / fromIntegral (side * side)) (mconcat kicks)
    place n site kick = Atom n site (kick `minus` drift) mempty

-- For an atom, the vectors to it from the others within the cut-off. Only adjacent cells are searched.
separations :: Gas -> Atom -> [Vec]
separations (Gas side everyone) = near
  where
    count = max 1 (floor (side / cutoff)) :: Int
    extent = ((0, 0), (count - 1, count - 1))
    cellOf atom = let Vec x y = position atom in (slot x, slot y)
    slot t = min (count - 1) (floor (t / side * fromIntegral count))
    cells = accumArray (flip (:)) [] extent [(cellOf atom, atom) | atom <- everyone]
    adjacent i = nub [(i + d) `mod` count | d <- [-1, 0, 1]]
    neighbourhoods = listArray extent [concat [cells ! (a, b) | a <- adjacent i, b <- adjacent j] | (i, j) <- range extent]
    near atom =
      [ apart
      | other <- neighbourhoods ! cellOf atom
      , label other /= label atom
      , let apart = shortest side (position atom `minus` position other)
      , square apart < cutoff * cutoff
      ]

inverseSixth :: Double -> Double
inverseSixth squared = recip (squared * squared * squared)

withForces :: Gas -> Gas
withForces gas = foldr seq () pushed `seq` gas {atoms = pushed}
  where
    near = separations gas
    pushed = [atom {force = foldl' (<>) mempty (map push (near atom))} | atom <- atoms gas]
    push apart = let s = inverseSixth (square apart) in scale (24 * s * (2 * s - 1) / square apart) apart

verlet :: Double -> Gas -> Gas
verlet dt = each kick . withForces . (\gas -> each (glide (boxSide gas) . kick) gas)
  where
    each f gas = gas {atoms = map f (atoms gas)}
    kick atom = atom {velocity = velocity atom <> scale (dt / 2) (force atom)}
    glide side atom = atom {position = wrap side (position atom <> scale dt (velocity atom))}

kinetic :: Atom -> Double
kinetic atom = square (velocity atom) / 2

-- The potential is shifted to be zero at the cut-off, and each pair is met twice.
totalEnergy :: Gas -> Double
totalEnergy gas = sum (map kinetic (atoms gas)) + sum (map pair (concatMap (separations gas) (atoms gas))) / 2
  where
    pair apart = potential (square apart) - potential (cutoff * cutoff)
    potential squared = let s = inverseSixth squared in 4 * s * (s - 1)

-- The density of neighbours in equal rings out to the cut-off, relative to that of an ideal gas.
pairDistribution :: Int -> Gas -> [Double]
pairDistribution rings gas = [found / (count * density * area ring) | (ring, found) <- assocs histogram]
  where
    width = cutoff / fromIntegral rings
    ringOf apart = min (rings - 1) (floor (sqrt (square apart) / width))
    histogram = accumArray (+) 0 (0, rings - 1) [(ringOf apart, 1) | apart <- concatMap (separations gas) (atoms gas)]
    count = fromIntegral (length (atoms gas))
    density = count / (boxSide gas * boxSide gas)
    area ring = pi * width * width * fromIntegral (2 * ring + 1)
