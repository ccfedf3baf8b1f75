-- The colour that a ray sees.
module Shading (Scene (..), Lamp (..), Material (..), trace) where

import Data.Maybe (isNothing)
import Geometry
import Vector

data Material
  = Matte (V -> V) Int -- colour at a point, and the sharpness of highlights
  | Mirror V
  | Glass Double

data Lamp = Lamp V V

data Scene = Scene (Hierarchy Material) [Lamp]

trace :: Scene -> Int -> Ray -> V
trace _ 0 _ = 0
trace scene@(Scene objects lamps) depth ray = maybe sky shade (nearest objects ray 1e9)
  where
    heading = direction ray
    sky = let t = 0.5 * (component 1 heading + 1) in (1 - t) *^ 1 + t *^ V 0.3 0.5 0.9
    shade hit = case surface hit of
      Matte texture gloss -> sum (0.08 *^ texture point : map (lit (texture point) gloss) lamps)
      Mirror tint -> tint * bounce reflected
      Glass index -> refract (if entering then recip index else index)
      where
        point = along ray (distance hit)
        outward = normalAt (shapeHit hit) point
        entering = dot heading outward < 0
        normal = if entering then outward else negate outward
        cosine = negate (dot heading normal)
        reflected = heading + (2 * cosine) *^ normal
        bounce = trace scene (depth - 1) . Ray point
        lit colour gloss (Lamp position power)
          | facing > 0 && isNothing (nearest objects (Ray point toLamp) (norm (position - point))) =
              power * (facing *^ colour + highlight *^ 1)
          | otherwise = 0
          where
            toLamp = unit (position - point)
            facing = dot normal toLamp
            highlight = if gloss == 0 then 0 else max 0 (dot reflected toLamp) ^ gloss
        refract ratio
          | remainder < 0 = bounce reflected
          | otherwise = share *^ bounce reflected + (1 - share) *^ bounce bent
          where
            remainder = 1 - ratio * ratio * (1 - cosine * cosine)
            bent = ratio *^ heading + (ratio * cosine - sqrt remainder) *^ normal
            share = 0.04 + 0.96 * (1 - cosine) ^ (5 :: Int)
