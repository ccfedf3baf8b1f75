-- Double, and the conversions that Float shares with it.

data Double = D# Double#

foreign import ccall "rt_double_log1p" log1pDouble# :: Double# -> Double#
foreign import ccall "rt_double_expm1" expm1Double# :: Double# -> Double#
foreign import ccall "rt_double_mantissa" mantissa# :: Double# -> Int#
foreign import ccall "rt_double_exponent" exponent# :: Double# -> Int#
foreign import ccall "rt_double_encode" encode# :: Int# -> ByteArray# -> Int# -> Double#

-- The first operand is the mantissa's width: 53 for Double, 24 for Float.
foreign import ccall "rt_double_from_ratio" fromRatio#
  :: Int# -> Int# -> ByteArray# -> Int# -> ByteArray# -> Double#
foreign import ccall "rt_double_show" showReal# :: Int# -> Double# -> ByteArray#

instance Eq Double where
  D# a == D# b = isTrue# (a ==## b)
  D# a /= D# b = isTrue# (a /=## b)

instance Ord Double where
  compare a b = if a < b then LT else if a == b then EQ else GT
  D# a < D# b = isTrue# (a <## b)
  D# a <= D# b = isTrue# (a <=## b)
  D# a > D# b = isTrue# (a >## b)
  D# a >= D# b = isTrue# (a >=## b)

instance Num Double where
  D# a + D# b = D# (a +## b)
  D# a - D# b = D# (a -## b)
  D# a * D# b = D# (a *## b)
  negate (D# a) = D# (negateDouble# a)
  abs (D# a) = D# (fabsDouble# a)
  signum x = if x > 0 then 1 else if x < 0 then -1 else x
  fromInteger (IS n) = D# (int2Double# n)
  fromInteger big = encodeDouble big 0
  fromWord (W# w) = D# (word2Double# w)

instance Real Double where
  toRational = doubleToRational
  realTo x = fromDouble x

instance Fractional Double where
  D# a / D# b = D# (a /## b)
  fromRational (IS a :% IS b) | fitMantissa 53# a b = D# (int2Double# a /## int2Double# b)
  fromRational (a :% b) = nearestToRatio 53# a b
  fromDouble x = x

-- Whether both convert exactly, so that dividing them rounds only once.
fitMantissa :: Int# -> Int# -> Int# -> Bool
fitMantissa width a b = case uncheckedIShiftL# 1# width of
  limit -> isTrue# (a <# limit) && isTrue# (a ># negateInt# limit) && isTrue# (b <# limit)
{-# INLINE fitMantissa #-}

nearestToRatio :: Int# -> Integer -> Integer -> Double
nearestToRatio width a b = withLimbs a $ \aWord aLimbs -> withLimbs b $ \bWord bLimbs ->
  D# (fromRatio# width aWord aLimbs bWord bLimbs)

instance Floating Double where
  pi = 3.141592653589793
  D# a ** D# b = D# (a **## b)
  exp (D# a) = D# (expDouble# a)
  log (D# a) = D# (logDouble# a)
  sqrt (D# a) = D# (sqrtDouble# a)
  sin (D# a) = D# (sinDouble# a)
  cos (D# a) = D# (cosDouble# a)
  tan (D# a) = D# (tanDouble# a)
  asin (D# a) = D# (asinDouble# a)
  acos (D# a) = D# (acosDouble# a)
  atan (D# a) = D# (atanDouble# a)
  sinh (D# a) = D# (sinhDouble# a)
  cosh (D# a) = D# (coshDouble# a)
  tanh (D# a) = D# (tanhDouble# a)
  asinh (D# a) = D# (asinhDouble# a)
  acosh (D# a) = D# (acoshDouble# a)
  atanh (D# a) = D# (atanhDouble# a)
  log1p (D# a) = D# (log1pDouble# a)
  expm1 (D# a) = D# (expm1Double# a)

instance RealFrac Double where
  properFraction x = (truncate x, fractionalPart x)
  truncate x = fromInteger (roundedBy (\_ -> 0) x)
  floor x = fromInteger (roundedBy (\whole -> if x < fromIntegral whole then -1 else 0) x)
  ceiling x = fromInteger (roundedBy (\whole -> if x > fromIntegral whole then 1 else 0) x)
  round x = fromInteger (roundedBy (towardsNearest x) x)

-- Truncates, then adds a correction. Beyond the range of Int every Double is whole already.
roundedBy :: (Int -> Int) -> Double -> Integer
roundedBy correction x@(D# x#) = case double2Int# x# of
  -9223372036854775808# -> hugeToInteger x
  whole -> toInteger (I# whole + correction (I# whole))
{-# INLINE roundedBy #-}

towardsNearest :: Double -> Int -> Int
towardsNearest x whole
  | distance < 0.5 || (distance == 0.5 && even whole) = 0
  | otherwise = if x < 0 then -1 else 1
  where
    distance = abs (x - fromIntegral whole)

hugeToInteger :: Double -> Integer
hugeToInteger x = case decodeFloat x of (mantissa, power) -> shiftIntegerLeft mantissa power

fractionalPart :: Double -> Double
fractionalPart x@(D# x#) = case double2Int# x# of
  -9223372036854775808# -> 0
  whole -> if x == 0 then 0 else x - D# (int2Double# whole)

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat (D# x) = case mantissa# x of
    mantissa -> case exponent# x of power -> (IS mantissa, I# power)
  encodeFloat = encodeDouble
  isNaN x = x /= x
  isInfinite x = abs x > 1.7976931348623157e308
  isDenormalized x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero (D# x) = I# (double2Bits# x) == minBound
  isIEEE _ = True

encodeDouble :: Integer -> Int -> Double
encodeDouble mantissa (I# power) = withLimbs mantissa $ \word limbs -> D# (encode# word limbs power)

doubleToRational :: Double -> Rational
doubleToRational (D# x) = go (I# (mantissa# x)) (I# (exponent# x))
  where
    go :: Int -> Int -> Rational
    go mantissa power
      | power >= 0 = shiftIntegerLeft (toInteger mantissa) power :% 1
      | even mantissa = go (mantissa `quot` 2) (power + 1)
      | otherwise = toInteger mantissa :% shiftIntegerLeft 1 (negate power)

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom first = fractionsBy first 1
  enumFromThen first second = fractionsBy first (second - first)
  enumFromTo = fractionsTo
  enumFromThenTo = fractionsThenTo

instance Show Double where
  showsPrec = showsReal 53#

showsReal :: Int# -> Int -> Double -> ShowS
showsReal width context x@(D# x#) rest
  | (x < 0 || isNegativeZero x) && context > 6 = '(' : digits (')' : rest)
  | otherwise = digits rest
  where
    digits after = unpackBytes (showReal# width x#) 0# after

instance Read Double where
  readsPrec _ = readsSigned readsReal
