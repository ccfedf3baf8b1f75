-- Schnorr signatures on the curve secp256k1, in Jacobian coordinates.
module Curve (Point, Signature, publicPoint, sign, verify) where

import Data.Ratio (denominator, numerator)
import Modular
import Sha256

newtype Field = Field Integer deriving (Eq)

prime, groupOrder :: Integer
prime = 2 ^ (256 :: Int) - 2 ^ (32 :: Int) - 977
groupOrder = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141

instance Num Field where
  Field a + Field b = let c = a + b in Field (if c >= prime then c - prime else c)
  Field a - Field b = Field (if a < b then a - b + prime else a - b)
  Field a * Field b = fromInteger (a * b)
  abs = id
  signum (Field a) = Field (signum a)
  fromInteger n = Field (n `mod` prime)

instance Fractional Field where
  recip (Field a) = Field (inverse prime a)
  fromRational r = fromInteger (numerator r) / fromInteger (denominator r)

data Point = Infinity | Point !Field !Field !Field

instance Semigroup Point where
  Infinity <> q = q
  p <> Infinity = p
  p@(Point x1 y1 z1) <> Point x2 y2 z2
    | h /= 0 = Point x3 (r * (u1 * h2 - x3) - s1 * h3) (h * z1 * z2)
    | r == 0 = double p
    | otherwise = Infinity
    where
      (zz1, zz2) = (z1 * z1, z2 * z2)
      u1 = x1 * zz2
      s1 = y1 * zz2 * z2
      h = x2 * zz1 - u1
      r = y2 * zz1 * z1 - s1
      h2 = h * h
      h3 = h2 * h
      x3 = r * r - h3 - 2 * u1 * h2

instance Monoid Point where
  mempty = Infinity

double :: Point -> Point
double Infinity = Infinity
double (Point x y z) = Point x' (m * (s - x') - 8 * yy * yy) (2 * y * z)
  where
    yy = y * y
    s = 4 * x * yy
    m = 3 * x * x
    x' = m * m - 2 * s

times :: Integer -> Point -> Point
times 0 _ = mempty
times k p = (if odd k then (p <>) else id) (double (times (k `div` 2) p))

publicPoint :: Integer -> Point
publicPoint secret = times secret (Point x y 1)
  where
    x = 0x79BE667EF9DCBBAC55A06295CE870B07029BFCDB2DCE28D959F2815B16F81798
    y = 0x483ADA7726A3C4655DA4FBFC0E1108A8FD17B448A68554199C47D08FFB10D4B8

data Signature = Signature Integer Integer

challenge :: Point -> Integer -> Integer
challenge Infinity _ = 0
challenge (Point x _ z) digest = let Field affine = x / (z * z) in sha256 (show (affine, digest)) `mod` groupOrder

sign :: Integer -> Integer -> Integer -> Signature
sign secret nonce digest = Signature e ((nonce - e * secret) `mod` groupOrder)
  where
    e = challenge (publicPoint nonce) digest

verify :: Point -> Integer -> Signature -> Bool
verify key digest (Signature e s) = challenge (publicPoint s <> times e key) digest == e
