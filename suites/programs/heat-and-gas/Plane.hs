-- Vectors in a square box whose opposite edges are joined.
module Plane (Vec (..), minus, scale, square, wrap, shortest) where

data Vec = Vec !Double !Double

instance Semigroup Vec where
  Vec a b <> Vec x y = Vec (a + x) (b + y)

instance Monoid Vec where
  mempty = Vec 0 0

minus :: Vec -> Vec -> Vec
minus (Vec a b) (Vec x y) = Vec (a - x) (b - y)

scale :: Double -> Vec -> Vec
scale k (Vec x y) = Vec (k * x) (k * y)

square :: Vec -> Double
square (Vec x y) = x * x + y * y

-- Moves each coordinate by one box side, if need be, into the range that starts at the given value.
fold :: Double -> Double -> Vec -> Vec
fold low side (Vec x y) = Vec (into x) (into y)
  where
    into t
      | t < low = t + side
      | t >= low + side = t - side
      | otherwise = t

wrap, shortest :: Double -> Vec -> Vec
wrap = fold 0
shortest side = fold (negate side / 2) side
