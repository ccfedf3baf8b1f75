-- Integer: a machine word until it overflows, then a sign and the limbs of its magnitude.
-- Each operation is a short test for the small case, and a call of `bigOperation` otherwise.

data Integer = IS Int# | IP ByteArray# | IN ByteArray#

-- The runtime takes an Integer as a word and limbs. With no limbs the word is the value;
-- otherwise it is the sign.
data Limbs = Limbs ByteArray#

foreign import ccall "rt_integer_zero_limbs" zeroLimbs# :: Int# -> ByteArray#

noLimbs :: Limbs
noLimbs = Limbs (zeroLimbs# 0#)

withLimbs :: Integer -> (Int# -> ByteArray# -> a) -> a
withLimbs n use = case n of
  IS small -> case noLimbs of Limbs none -> use small none
  IP limbs -> use 1# limbs
  IN limbs -> use -1# limbs
{-# INLINE withLimbs #-}

-- In the order of `enum operation` in runtime/services/integer.c.
data BigOperation
  = BigAdd | BigSubtract | BigMultiply | BigQuot | BigRem | BigDiv | BigMod | BigQuotRem
  | BigDivMod | BigGcd | BigAnd | BigOr | BigXor | BigShiftLeft | BigShiftRight | BigPopCount

-- These leave their results in the runtime's registers 0 and 1, for `takeInteger`.
foreign import ccall "rt_integer_operate" operate#
  :: Int# -> Int# -> ByteArray# -> Int# -> ByteArray# -> State# RealWorld -> State# RealWorld
foreign import ccall "rt_integer_parse" parseInteger#
  :: Addr# -> State# RealWorld -> State# RealWorld

-- 0 if the register fits a word, otherwise its sign.
foreign import ccall "rt_integer_kind" registerKind#
  :: Int# -> State# RealWorld -> (# State# RealWorld, Int# #)
foreign import ccall "rt_integer_small" registerWord#
  :: Int# -> State# RealWorld -> (# State# RealWorld, Int# #)
foreign import ccall "rt_integer_limbs" registerLimbs#
  :: Int# -> State# RealWorld -> (# State# RealWorld, ByteArray# #)

foreign import ccall "rt_integer_compare" compareLimbs# :: ByteArray# -> ByteArray# -> Int#
foreign import ccall "rt_integer_one_limb" oneLimb# :: Word# -> ByteArray#

takeInteger :: Int# -> State# RealWorld -> (# State# RealWorld, Integer #)
takeInteger register s0 = case registerKind# register s0 of
  (# s1, 0# #) -> case registerWord# register s1 of (# s2, small #) -> (# s2, IS small #)
  (# s1, sign #) -> case registerLimbs# register s1 of
    (# s2, limbs #) -> if isTrue# (sign ># 0#) then (# s2, IP limbs #) else (# s2, IN limbs #)

runOperation :: BigOperation -> Integer -> Integer -> (State# RealWorld -> a) -> a
runOperation operation a b finish =
  withLimbs a $ \aWord aLimbs -> withLimbs b $ \bWord bLimbs ->
    finish (operate# (dataToTag# operation) aWord aLimbs bWord bLimbs (newWorld# operation))
{-# INLINE runOperation #-}

bigOperation :: BigOperation -> Integer -> Integer -> Integer
bigOperation operation a b = runOperation operation a b $ \s ->
  case takeInteger 0# s of (# _, result #) -> result

bigDivision :: BigOperation -> Integer -> Integer -> (Integer, Integer)
bigDivision operation a b = runOperation operation a b $ \s0 ->
  case takeInteger 0# s0 of
    (# s1, quotient #) -> case takeInteger 1# s1 of (# _, remainder #) -> (quotient, remainder)

integerFromLiteral :: Addr# -> Integer
integerFromLiteral digits =
  case takeInteger 0# (parseInteger# digits (newWorld# (Text digits))) of (# _, n #) -> n

-- The low 64 bits.
integerToInt :: Integer -> Int
integerToInt (IS n) = I# n
integerToInt big = lowBits big
{-# INLINE integerToInt #-}

lowBits :: Integer -> Int
lowBits (IS n) = I# n
lowBits (IP limbs) = I# (indexIntArray# limbs 0#)
lowBits (IN limbs) = I# (negateInt# (indexIntArray# limbs 0#))

wordToInteger :: Word -> Integer
wordToInteger (W# w) = if isTrue# (word2Int# w >=# 0#) then IS (word2Int# w) else IP (oneLimb# w)

-- Negative, zero or positive, as the first is below, at or above the second.
bigCompare :: Integer -> Integer -> Int#
bigCompare (IP a) (IP b) = compareLimbs# a b
bigCompare (IN a) (IN b) = compareLimbs# b a
bigCompare (IP _) _ = 1#
bigCompare (IN _) _ = -1#
bigCompare (IS a) b = case b of
  IS small -> (a ># small) -# (a <# small)
  IP _ -> -1#
  IN _ -> 1#

compareIntegersBy :: (Int -> Int -> a) -> Integer -> Integer -> a
compareIntegersBy relation (IS a) (IS b) = relation (I# a) (I# b)
compareIntegersBy relation a !b = relation (I# (bigCompare a b)) 0
{-# INLINE compareIntegersBy #-}

instance Eq Integer where
  a == b = compareIntegersBy (==) a b
  a /= b = compareIntegersBy (/=) a b

instance Ord Integer where
  compare a b = compareIntegersBy compare a b
  a < b = compareIntegersBy (<) a b
  a <= b = compareIntegersBy (<=) a b
  a > b = compareIntegersBy (>) a b
  a >= b = compareIntegersBy (>=) a b

instance Num Integer where
  IS a + IS b | 0# <- addIntOverflows# a b = IS (a +# b)
  a + b = bigOperation BigAdd a b
  IS a - IS b | 0# <- subIntOverflows# a b = IS (a -# b)
  a - b = bigOperation BigSubtract a b
  IS a * IS b | 0# <- mulIntMayOflo# a b = IS (a *# b)
  a * b = bigOperation BigMultiply a b
  negate (IS a) | 0# <- subIntOverflows# 0# a = IS (negateInt# a)
  negate a = bigNegate a
  abs n = if isNegative n then negate n else n
  signum n = case n of { IS a -> toInteger (signum (I# a)); IP _ -> 1; IN _ -> IS -1# }
  fromInteger n = n

isNegative :: Integer -> Bool
isNegative n = case n of { IS a -> isTrue# (a <# 0#); IP _ -> False; IN _ -> True }

-- Shares the limbs, except next to minBound, where the constructor may have to change.
bigNegate :: Integer -> Integer
bigNegate (IN limbs) = IP limbs
bigNegate (IP limbs) | isTrue# (sizeofByteArray# limbs ># 8#) = IN limbs
bigNegate n = bigOperation BigSubtract 0 n

instance Real Integer where
  toRational n = n :% 1

-- A positive divisor can neither fail nor overflow, and is nearly always the case.
instance Integral Integer where
  quot (IS a) (IS b) | isTrue# (b ># 0#) = IS (quotInt# a b)
  quot a b = checkedDivide BigQuot a b
  rem (IS a) (IS b) | isTrue# (b ># 0#) = IS (remInt# a b)
  rem a b = checkedDivide BigRem a b
  div (IS a) (IS b) | isTrue# (b ># 0#) = IS (divInt# a b)
  div a b = checkedDivide BigDiv a b
  mod (IS a) (IS b) | isTrue# (b ># 0#) = IS (modInt# a b)
  mod a b = checkedDivide BigMod a b
  quotRem (IS a) (IS b) | isTrue# (b ># 0#) = smallDivision a b (quotInt# a b)
  quotRem a b = bigDivision BigQuotRem a (nonZero b)
  divMod (IS a) (IS b) | isTrue# (b ># 0#) = smallDivision a b (divInt# a b)
  divMod a b = bigDivision BigDivMod a (nonZero b)
  toInteger n = n
  commonDivisor (IS a) (IS b)
    | I# a /= minBound && I# b /= minBound = toInteger (commonDivisor (I# a) (I# b))
  commonDivisor a b = bigOperation BigGcd a b

smallDivision :: Int# -> Int# -> Int# -> (Integer, Integer)
smallDivision dividend divisor quotient = case dividend -# quotient *# divisor of
  remainder -> (IS quotient, IS remainder)

checkedDivide :: BigOperation -> Integer -> Integer -> Integer
checkedDivide operation a b = bigOperation operation a (nonZero b)

nonZero :: Integer -> Integer
nonZero (IS 0#) = divideByZero
nonZero n = n

-- Multiplies by a power of two that is not negative.
shiftIntegerLeft :: Integer -> Int -> Integer
shiftIntegerLeft (IS n) (I# count)
  | isTrue# (count <# 63#)
  , isTrue# (uncheckedIShiftRA# (uncheckedIShiftL# n count) count ==# n) =
      IS (uncheckedIShiftL# n count)
shiftIntegerLeft n count = bigOperation BigShiftLeft n (toInteger count)
