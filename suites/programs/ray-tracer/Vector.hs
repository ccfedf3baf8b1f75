-- Vectors in three dimensions, which serve as colours too.
module Vector (V (..), (*^), dot, cross, norm, unit, pointwise, component) where

data V = V !Double !Double !Double

instance Num V where
  (+) = pointwise (+)
  (-) = pointwise (-)
  (*) = pointwise (*)
  abs (V x y z) = V (abs x) (abs y) (abs z)
  signum (V x y z) = V (signum x) (signum y) (signum z)
  fromInteger n = let x = fromInteger n in V x x x

pointwise :: (Double -> Double -> Double) -> V -> V -> V
pointwise f (V a b c) (V x y z) = V (f a x) (f b y) (f c z)

infixr 7 *^

(*^) :: Double -> V -> V
k *^ V x y z = V (k * x) (k * y) (k * z)

dot :: V -> V -> Double
dot (V a b c) (V x y z) = a * x + b * y + c * z

cross :: V -> V -> V
cross (V a b c) (V x y z) = V (b * z - c * y) (c * x - a * z) (a * y - b * x)

norm :: V -> Double
norm v = sqrt (dot v v)

unit :: V -> V
unit v = recip (norm v) *^ v

component :: Int -> V -> Double
component 0 (V x _ _) = x
component 1 (V _ y _) = y
component _ (V _ _ z) = z
