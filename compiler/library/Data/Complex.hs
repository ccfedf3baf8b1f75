module Data.Complex
  ( Complex (..), realPart, imagPart, conjugate, mkPolar, cis, polar, magnitude, phase
  ) where

import Base

infix 6 :+

data Complex a = !a :+ !a
  deriving (Eq, Show, Read, Functor, Foldable, Traversable)

realPart, imagPart :: Complex a -> a
realPart (re :+ _) = re
imagPart (_ :+ im) = im

conjugate :: Num a => Complex a -> Complex a
conjugate (re :+ im) = re :+ negate im

mkPolar :: Floating a => a -> a -> Complex a
mkPolar radius angle = (radius * cos angle) :+ (radius * sin angle)

cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

magnitude, phase :: RealFloat a => Complex a -> a
magnitude z@(re :+ im)
  | isModerate z = sqrt (re * re + im * im)
  | otherwise = case shrunk z of (power, a, b) -> scaleFloat power (sqrt (a * a + b * b))
phase (re :+ im) = if re == 0 && im == 0 then 0 else atan2 im re

-- Whether products of the parts are far from overflow and underflow, even in a Float. Scaling by
-- a power of two would then change no result, and can be skipped.
isModerate :: RealFloat a => Complex a -> Bool
isModerate (re :+ im) = moderate (abs re) && moderate (abs im)
  where
    moderate x = x < 1048576 && (x * 1048576 > 1 || x == 0)

-- The larger exponent of the two parts, and the parts scaled down by it.
shrunk :: RealFloat a => Complex a -> (Int, a, a)
shrunk (re :+ im) = (power, scaleFloat (negate power) re, scaleFloat (negate power) im)
  where
    power = max (exponent re) (exponent im)

timesI, overI :: Num a => Complex a -> Complex a
timesI (re :+ im) = negate im :+ re
overI (re :+ im) = im :+ negate re

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate (a :+ b) = negate a :+ negate b
  abs z = magnitude z :+ 0
  signum z = if z == 0 then 0 else fmap (/ magnitude z) z
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  top@(a :+ b) / bottom@(c :+ d)
    | isModerate top && isModerate bottom = using c d
    | otherwise = case shrunk bottom of (_, c', d') -> using c' d'
    where
      using x y = case c * x + d * y of
        !norm -> ((a * x + b * y) / norm) :+ ((b * x - a * y) / norm)
  fromRational r = fromRational r :+ 0

instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (re :+ im) = mkPolar (exp re) im
  log z = log (magnitude z) :+ phase z
  sqrt z@(re :+ im)
    | z == 0 = 0
    | re < 0 = smaller :+ signed larger
    | otherwise = larger :+ signed smaller
    where
      larger = sqrt ((magnitude z + abs re) / 2)
      smaller = abs im / (larger * 2)
      signed x = if im < 0 then negate x else x
  base ** power@(growth :+ _)
    | power == 0 = 1
    | base == 0 = extreme (negate growth)
    | any isInfinite base = extreme growth
    | otherwise = exp (log base * power)
    where
      extreme direction = case compare direction 0 of
        GT -> (1 / 0) :+ 0
        EQ -> (0 / 0) :+ (0 / 0)
        LT -> 0
  sin (re :+ im) = (sin re * cosh im) :+ (cos re * sinh im)
  cos (re :+ im) = (cos re * cosh im) :+ negate (sin re * sinh im)
  tan z = sin z / cos z
  sinh (re :+ im) = (cos im * sinh re) :+ (sin im * cosh re)
  cosh (re :+ im) = (cos im * cosh re) :+ (sin im * sinh re)
  asin z = overI (log (timesI z + sqrt (1 - z * z)))
  acos z = overI (log (z + timesI (sqrt (1 - z * z))))
  atan z@(re :+ im) = overI (log (((1 - im) :+ re) / sqrt (1 + z * z)))
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = 0.5 * log ((1 + z) / (1 - z))
