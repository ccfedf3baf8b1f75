-- Float. Whatever is exact in a Double is done there.

data Float = F# Float#

floatToDouble :: Float -> Double
floatToDouble (F# x) = D# (float2Double# x)

doubleToFloat :: Double -> Float
doubleToFloat (D# x) = F# (double2Float# x)

instance Eq Float where
  F# a == F# b = isTrue# (eqFloat# a b)
  F# a /= F# b = isTrue# (neFloat# a b)

instance Ord Float where
  compare a b = if a < b then LT else if a == b then EQ else GT
  F# a < F# b = isTrue# (ltFloat# a b)
  F# a <= F# b = isTrue# (leFloat# a b)
  F# a > F# b = isTrue# (gtFloat# a b)
  F# a >= F# b = isTrue# (geFloat# a b)

instance Num Float where
  F# a + F# b = F# (plusFloat# a b)
  F# a - F# b = F# (minusFloat# a b)
  F# a * F# b = F# (timesFloat# a b)
  negate (F# a) = F# (negateFloat# a)
  abs (F# a) = F# (fabsFloat# a)
  signum x = if x > 0 then 1 else if x < 0 then -1 else x
  fromInteger (IS n) = F# (int2Float# n)
  fromInteger big = encodeFloat big 0

instance Real Float where
  toRational x = doubleToRational (floatToDouble x)
  realTo x = fromDouble (floatToDouble x)

instance Fractional Float where
  F# a / F# b = F# (divideFloat# a b)
  fromRational (IS a :% IS b)
    | fitMantissa 24# a b = F# (divideFloat# (int2Float# a) (int2Float# b))
  fromRational (a :% b) = doubleToFloat (nearestToRatio 24# a b)
  fromDouble = doubleToFloat

instance Floating Float where
  pi = 3.141592653589793
  F# a ** F# b = F# (powerFloat# a b)
  exp (F# a) = F# (expFloat# a)
  log (F# a) = F# (logFloat# a)
  sqrt (F# a) = F# (sqrtFloat# a)
  sin (F# a) = F# (sinFloat# a)
  cos (F# a) = F# (cosFloat# a)
  tan (F# a) = F# (tanFloat# a)
  asin (F# a) = F# (asinFloat# a)
  acos (F# a) = F# (acosFloat# a)
  atan (F# a) = F# (atanFloat# a)
  sinh (F# a) = F# (sinhFloat# a)
  cosh (F# a) = F# (coshFloat# a)
  tanh (F# a) = F# (tanhFloat# a)
  asinh (F# a) = F# (asinhFloat# a)
  acosh (F# a) = F# (acoshFloat# a)
  atanh (F# a) = F# (atanhFloat# a)
  log1p x = doubleToFloat (log1p (floatToDouble x))
  expm1 x = doubleToFloat (expm1 (floatToDouble x))

instance RealFrac Float where
  properFraction x = (truncate x, doubleToFloat (fractionalPart (floatToDouble x)))
  truncate x = truncate (floatToDouble x)
  floor x = floor (floatToDouble x)
  ceiling x = ceiling (floatToDouble x)
  round x = round (floatToDouble x)

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat x = case decodeFloat (floatToDouble x) of
    (0, _) -> (0, 0)
    (mantissa, power) -> (mantissa `quot` 0x20000000, min 105 (power + 29))
  encodeFloat mantissa power = doubleToFloat (encodeDouble mantissa power)
  isNaN x = x /= x
  isInfinite x = isInfinite (floatToDouble x)
  isDenormalized x = x /= 0 && abs x < 1.17549435e-38
  isNegativeZero x = isNegativeZero (floatToDouble x)
  isIEEE _ = True

instance Show Float where
  showsPrec context x = showsReal 24# context (floatToDouble x)

instance Read Float where
  readsPrec _ = readsSigned readsReal

instance Enum Float where
  toEnum = fromIntegral
  fromEnum = truncate
  succ = (+ 1)
  pred = subtract 1
  enumFromTo = fractionsTo
  enumFromThenTo = fractionsThenTo
  enumFrom start = fractionsBy start 1
  enumFromThen start next = fractionsBy start (next - start)
