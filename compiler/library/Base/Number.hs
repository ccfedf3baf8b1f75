-- The numeric classes. Methods marked "hidden" are exported by no public module: they give the
-- machine types the short cuts that GHC gets from rewrite rules.

infixr 8 ^, ^^, **
infixl 7 *, /, `quot`, `rem`, `div`, `mod`
infixl 6 +, -

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  fromWord :: Word -> a -- hidden
  a - b = a + negate b
  negate a = 0 - a
  fromWord w = fromInteger (wordToInteger w)

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational
  realTo :: Fractional b => a -> b -- hidden
  realTo x = fromRational (toRational x)

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  integralTo :: Num b => a -> b -- hidden
  commonDivisor :: a -> a -> a -- hidden
  quot a b = fst (quotRem a b)
  rem a b = snd (quotRem a b)
  div a b = fst (divMod a b)
  mod a b = snd (divMod a b)
  divMod a b = case quotRem a b of
    truncated@(q, r) -> if signum r == negate (signum b) then (q - 1, r + b) else truncated
  integralTo n = fromInteger (toInteger n)
  commonDivisor a b = euclid (abs a) (abs b)

euclid :: Integral a => a -> a -> a
euclid a b = if b == 0 then a else euclid b (a `rem` b)

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  fromDouble :: Double -> a -- hidden
  a / b = a * recip b
  recip a = 1 / a
  fromDouble x = fromRational (doubleToRational x)

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, log1p, expm1 :: a -> a
  (**), logBase :: a -> a -> a
  sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  base ** power = exp (log base * power)
  logBase base x = log x / log base
  sqrt x = x ** 0.5
  tan x = sin x / cos x
  tanh x = sinh x / cosh x
  log1p x = log (1 + x)
  expm1 x = exp x - 1

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  ceiling x = case properFraction x of (whole, part) -> if part > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, part) -> if part < 0 then whole - 1 else whole
  round x = case properFraction x of
    (whole, part) ->
      let away = if part < 0 then whole - 1 else whole + 1
       in case compare (abs part) 0.5 of
            LT -> whole
            EQ -> if even whole then whole else away
            GT -> away

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  exponent :: a -> Int
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent x = case decodeFloat x of
    (mantissa, power) -> if mantissa == 0 then 0 else power + floatDigits x
  significand x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat by x
    | by == 0 || x == 0 || isNaN x || isInfinite x = x
    | otherwise = case decodeFloat x of
        (mantissa, power) -> encodeFloat mantissa (power + max (-1000000) (min 1000000 by))
  atan2 y x
    | x > 0 = atan (y / x)
    | isNaN x || isNaN y = x + y
    | y < 0 || isNegativeZero y = negate (atan2 (negate y) x)
    | y > 0 = if x == 0 then pi / 2 else pi + atan (y / x)
    | x < 0 || isNegativeZero x = pi
    | otherwise = y

subtract :: Num a => a -> a -> a
subtract amount x = x - amount

even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n = not (even n)

gcd, lcm :: Integral a => a -> a -> a
gcd a b = commonDivisor a b
lcm a b = if b == 0 || a == 0 then 0 else abs (a `quot` gcd a b * b)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = integralTo n
{-# INLINE fromIntegral #-}

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = realTo x
{-# INLINE realToFrac #-}

(^) :: (Num a, Integral b) => a -> b -> a
base ^ count = case toInteger count of
  IS 2# -> base * base
  other -> raiseTo base other
{-# INLINE (^) #-}

-- Stands for (^) where the exponent is the literal 4 or 5. It multiplies from the left, as ghc -O does.
literalPower :: (Num a, Integral b) => a -> b -> a
literalPower base count = case toInteger count of
  IS 4# -> base * base * base * base
  IS 5# -> base * base * base * base * base
  other -> raiseTo base other
{-# INLINE literalPower #-}

(^^) :: (Fractional a, Integral b) => a -> b -> a
base ^^ count = if count >= 0 then base ^ count else recip (base ^ negate count)

raiseTo :: Num a => a -> Integer -> a
raiseTo base count = case compare count 0 of
  GT -> powerBy (*) base count
  EQ -> 1
  LT -> negativeExponent

negativeExponent :: a
negativeExponent = error "Negative exponent"

-- Squares and multiplies from the lowest bit of a positive count. The order fixes the rounding.
powerBy :: (a -> a -> a) -> a -> Integer -> a
powerBy times = anyCount
  where
    anyCount x (IS count) = lowestBit x count
    anyCount x count = case quotRem count 2 of
      (half, bit) -> let rest = anyCount (times x x) half in if bit == 0 then rest else times rest x
    lowestBit x count = case andI# count 1# of
      0# -> lowestBit (times x x) (uncheckedIShiftRL# count 1#)
      _ -> higherBits x x (uncheckedIShiftRL# count 1#)
    higherBits !total _ 0# = total
    higherBits total x count = case times x x of
      !square -> case andI# count 1# of
        0# -> higherBits total square (uncheckedIShiftRL# count 1#)
        _ -> higherBits (times square total) square (uncheckedIShiftRL# count 1#)
{-# INLINE powerBy #-}
