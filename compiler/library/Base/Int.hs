-- Int and Word.

data Int = I# Int#

data Word = W# Word#

instance Eq Int where
  I# a == I# b = isTrue# (a ==# b)
  I# a /= I# b = isTrue# (a /=# b)

instance Ord Int where
  compare a b = if a < b then LT else if a == b then EQ else GT
  I# a < I# b = isTrue# (a <# b)
  I# a <= I# b = isTrue# (a <=# b)
  I# a > I# b = isTrue# (a ># b)
  I# a >= I# b = isTrue# (a >=# b)

-- 0 <= n < limit in one comparison, for a limit that is not negative.
isBelow :: Int -> Int -> Bool
isBelow (I# n) (I# limit) = isTrue# (ltWord# (int2Word# n) (int2Word# limit))

instance Num Int where
  I# a + I# b = I# (a +# b)
  I# a - I# b = I# (a -# b)
  I# a * I# b = I# (a *# b)
  negate (I# a) = I# (negateInt# a)
  abs n = if n < 0 then negate n else n
  signum (I# a) = I# ((a ># 0#) -# (a <# 0#))
  fromInteger = integerToInt
  fromWord = wordToInt

instance Real Int where
  toRational n = toInteger n :% 1
  realTo n = fromInteger (toInteger n)

instance Integral Int where
  quot a@(I# a#) (I# b) = case b of
    0# -> divideByZero
    -1# -> overMinusOne a
    _ -> I# (quotInt# a# b)
  rem (I# a) (I# b) = case b of
    0# -> divideByZero
    -1# -> I# 0#
    _ -> I# (remInt# a b)
  div a@(I# a#) (I# b) = case b of
    0# -> divideByZero
    -1# -> overMinusOne a
    _ -> I# (divInt# a# b)
  mod (I# a) (I# b) = case b of
    0# -> divideByZero
    -1# -> I# 0#
    _ -> I# (modInt# a b)
  quotRem a b = withRemainder a b (quot a b)
  divMod a b = withRemainder a b (div a b)
  toInteger (I# n) = IS n

overMinusOne :: Int -> Int
overMinusOne n = if n == minBound then overflow else negate n

-- A product is cheaper than a second division.
withRemainder :: Num a => a -> a -> a -> (a, a)
withRemainder dividend divisor !quotient =
  case dividend - quotient * divisor of !remainder -> (quotient, remainder)
{-# INLINE withRemainder #-}

wordToInt :: Word -> Int
wordToInt (W# w) = I# (word2Int# w)

intToWord :: Int -> Word
intToWord (I# n) = W# (int2Word# n)

instance Eq Word where
  W# a == W# b = isTrue# (eqWord# a b)

instance Ord Word where
  compare a b = if a < b then LT else if a == b then EQ else GT
  W# a < W# b = isTrue# (ltWord# a b)
  W# a <= W# b = isTrue# (leWord# a b)
  W# a > W# b = isTrue# (ltWord# b a)
  W# a >= W# b = isTrue# (leWord# b a)

instance Bounded Word where
  minBound = 0
  maxBound = intToWord (-1)

instance Num Word where
  W# a + W# b = W# (plusWord# a b)
  W# a - W# b = W# (minusWord# a b)
  W# a * W# b = W# (timesWord# a b)
  abs w = w
  signum w = if w == 0 then 0 else 1
  fromInteger n = intToWord (integerToInt n)
  fromWord w = w

instance Real Word where
  toRational w = toInteger w :% 1

instance Integral Word where
  quot (W# a) (W# b) = case word2Int# b of
    0# -> divideByZero
    _ -> W# (quotWord# a b)
  rem (W# a) (W# b) = case word2Int# b of
    0# -> divideByZero
    _ -> W# (remWord# a b)
  div = quot
  mod = rem
  quotRem a b = withRemainder a b (quot a b)
  divMod = quotRem
  toInteger = wordToInteger
  integralTo w = fromWord w

instance Enum Word where
  succ w = if w == maxBound then noSuccessor ""# "Word"# else w + 1
  pred w = if w == 0 then noPredecessor ""# "Word"# else w - 1
  toEnum = checkedToEnum "Word"#
  fromEnum = checkedFromEnum "Word"#
  enumFrom = enumToBound
  enumFromThen = enumThenToBound
  enumFromTo first limit = map unbias (enumFromToInt (bias first) (bias limit))
  enumFromThenTo first second limit =
    map unbias (enumFromThenToInt (bias first) (bias second) (bias limit))

-- Maps words to Ints and back, keeping their order and their distances.
bias :: Word -> Int
bias w = wordToInt w + minBound

unbias :: Int -> Word
unbias n = intToWord (n - minBound)

checkedToEnum :: forall a. (Integral a, Bounded a) => Addr# -> Int -> a
checkedToEnum name n
  | fromIntegral converted == n && (converted < 0) == (n < 0) = converted
  | otherwise =
      outsideBounds "toEnum"# name "tag"# (toInteger n) ""#
        (toInteger (minBound :: a)) (toInteger (maxBound :: a))
  where
    converted :: a
    converted = fromIntegral n

checkedFromEnum :: Addr# -> Word -> Int
checkedFromEnum name w
  | wordToInt w >= 0 = wordToInt w
  | otherwise =
      outsideBounds "fromEnum"# name "value"# (toInteger w) "Int's "#
        (toInteger (minBound :: Int)) (toInteger (maxBound :: Int))

outsideBounds :: Addr# -> Addr# -> Addr# -> Integer -> Addr# -> Integer -> Integer -> a
outsideBounds method name what value whose low high = error $ concat
  [ "Enum.", unpackString method, "{", unpackString name, "}: ", unpackString what, " ("
  , show value, ") is outside of ", unpackString whose, "bounds (", show low, ",", show high, ")"
  ]
