-- Shapes, and a hierarchy of bounding boxes that finds the nearest one along a ray.
module Geometry (Ray (..), Shape (..), Hit (..), Hierarchy, hierarchy, nearest, along, normalAt) where

import Control.Applicative ((<|>))
import Control.Monad (guard)
import Data.List (find, maximumBy, sortOn)
import Data.Ord (comparing)
import Vector

data Ray = Ray {origin :: !V, direction :: !V}

data Shape = Sphere !V !Double | Triangle !V !V !V

data Hit a = Hit {distance :: !Double, shapeHit :: Shape, surface :: a}

data Box = Box !V !V

instance Semigroup Box where
  Box low high <> Box low' high' = Box (pointwise min low low') (pointwise max high high')

data Hierarchy a = Object Shape a | Group !Box (Hierarchy a) (Hierarchy a)

-- Hits nearer than this are the surface that the ray started from.
tolerance :: Double
tolerance = 1e-6

along :: Ray -> Double -> V
along ray t = origin ray + t *^ direction ray

boxOf :: Shape -> Box
boxOf (Sphere centre r) = Box (centre - V r r r) (centre + V r r r)
boxOf (Triangle a b c) = foldr1 (<>) [Box (p - tolerance *^ 1) (p + tolerance *^ 1) | p <- [a, b, c]]

hierarchy :: [(Shape, a)] -> Hierarchy a
hierarchy [(shape, x)] = Object shape x
hierarchy objects = Group box (hierarchy near) (hierarchy far)
  where
    box@(Box low high) = foldr1 (<>) (map (boxOf . fst) objects)
    axis = maximumBy (comparing (`component` (high - low))) [0, 1, 2]
    position (shape, _) = let Box a b = boxOf shape in component axis (a + b)
    (near, far) = splitAt (length objects `div` 2) (sortOn position objects)

intersect :: Ray -> Shape -> Maybe Double
intersect (Ray from heading) (Sphere centre radius) = do
  let offset = centre - from
      middle = dot offset heading
      discriminant = middle * middle - dot offset offset + radius * radius
  guard (discriminant > 0)
  find (> tolerance) [middle - sqrt discriminant, middle + sqrt discriminant]
intersect (Ray from heading) (Triangle a b c) = do
  let p = cross heading (c - a)
      determinant = dot (b - a) p
      q = cross (from - a) (b - a)
      u = dot (from - a) p / determinant
      v = dot heading q / determinant
      t = dot (c - a) q / determinant
  guard (abs determinant > 1e-12 && u >= 0 && v >= 0 && u + v <= 1 && t > tolerance)
  return t

normalAt :: Shape -> V -> V
normalAt (Sphere centre _) point = unit (point - centre)
normalAt (Triangle a b c) _ = unit (cross (b - a) (c - a))

nearest :: Hierarchy a -> Ray -> Double -> Maybe (Hit a)
nearest root ray = search root
  where
    inverse = pointwise (/) 1 (direction ray)
    search (Object shape x) limit = do
      t <- intersect ray shape
      Hit t shape x <$ guard (t < limit)
    search (Group box left right) limit
      | crosses box limit = let first = search left limit in search right (maybe limit distance first) <|> first
      | otherwise = Nothing
    crosses (Box low high) limit = maximum [0, x, y, z] <= minimum [limit, x', y', z']
      where
        entry = (low - origin ray) * inverse
        exit = (high - origin ray) * inverse
        V x y z = pointwise min entry exit
        V x' y' z' = pointwise max entry exit
