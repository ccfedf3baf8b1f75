-- Implicit steps of the heat equation on a square plate whose rim is held at zero.
module Plate (Field, deposit, combine, diffuse, mean, peak) where

import Data.Array.Unboxed
import Data.List (foldl')

type Field = UArray (Int, Int) Double

deposit :: Int -> [((Int, Int), Double)] -> Field
deposit cells = accumArray (+) 0 ((0, 0), (cells - 1, cells - 1))

-- The first field plus a multiple of the second.
combine :: Double -> Field -> Field -> Field
combine k a b = listArray (bounds a) (zipWith (\x y -> x + k * y) (elems a) (elems b))

inner :: Field -> Field -> Double
inner a b = foldl' (+) 0 (zipWith (*) (elems a) (elems b))

mean, peak :: Field -> Double
mean field = sum (elems field) / fromIntegral (rangeSize (bounds field))
peak = maximum . elems

-- The identity minus a multiple of the five-point Laplacian.
stencil :: Double -> Field -> Field
stencil rate field = listArray (bounds field) (map cell (indices field))
  where
    at place = if inRange (bounds field) place then field ! place else 0
    cell (i, j) = (1 + 4 * rate) * field ! (i, j) - rate * (at (i - 1, j) + at (i + 1, j) + at (i, j - 1) + at (i, j + 1))

data Iterate = Iterate {solution :: !Field, residual :: !Field, heading :: !Field, residualSquared :: !Double, taken :: !Int}

-- Solves a symmetric positive definite system, and counts the iterations.
conjugateGradient :: (Field -> Field) -> Field -> Field -> (Field, Int)
conjugateGradient operator target guess = (solution final, taken final)
  where
    start = combine (-1) target (operator guess)
    final = until ((< 1e-8) . residualSquared) improve (Iterate guess start start (inner start start) 0)
    improve old = Iterate (combine alpha (solution old) p) r' (combine (rr' / rr) r' p) rr' (taken old + 1)
      where
        p = heading old
        rr = residualSquared old
        image = operator p
        alpha = rr / inner p image
        r' = combine (negate alpha) (residual old) image
        rr' = inner r' r'

diffuse :: Double -> Field -> (Field, Int)
diffuse rate field = conjugateGradient (stencil rate) field field
