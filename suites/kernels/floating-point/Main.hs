-- Runs Double, Float and Complex arithmetic: adaptive quadrature, Newton's method and a Runge-Kutta oscillator.
module Main (main) where

import Data.Complex
import Data.List (foldl')
import System.Environment (getArgs)
import Text.Printf (printf)

-- Simpson's rule, halving each interval until the halves agree with the whole.
quadrature :: (Double -> Double) -> Double -> Double -> Double
quadrature f from to = refine from to (simpson from to)
  where
    simpson a b = (b - a) / 6 * (f a + 4 * f ((a + b) / 2) + f b)
    refine a b whole
      | abs (left + right - whole) < 1e-7 = left + right
      | otherwise = refine a middle left + refine middle b right
      where
        middle = (a + b) / 2
        left = simpson a middle
        right = simpson middle b

cubeRoot :: Complex Double -> Complex Double
cubeRoot c = until (\z -> magnitude (z * z * z - c) < 1e-9) (\z -> (2 * z + c / (z * z)) / 3) (1 :+ 0.5)

data Phase = Phase !Float !Float

-- One midpoint step of a damped spring.
spring :: Float -> Phase -> Phase
spring stiffness (Phase x v) = Phase (x + dt * halfV) (v + dt * force halfX halfV)
  where
    dt = 0.01
    force p q = negate (stiffness * p) - 0.1 * q
    halfX = x + dt / 2 * v
    halfV = v + dt / 2 * force x v

data Sums = Sums !Double !Double !Double

experiment :: Sums -> Double -> Sums
experiment (Sums areas roots positions) t = Sums (areas + area) (roots + realPart root) (positions + realToFrac x)
  where
    area = quadrature (\u -> exp (negate u * t) * sin (3 * u) + sqrt (u + t)) 0 2
    root = cubeRoot ((1 + t) :+ (2 * t))
    Phase x _ = foldl' (\p _ -> spring (1 + realToFrac t) p) (Phase 1 0) [1 .. 400 :: Int]

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  let count = fromIntegral (n :: Int)
      Sums areas roots positions = foldl' experiment (Sums 0 0 0) [fromIntegral i / count | i <- [1 .. n]]
  printf "area %.6f\nroot %.6f\nposition %.4f\n" (areas / count) (roots / count) (positions / count)
