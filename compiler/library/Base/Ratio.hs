-- Fractions in lowest terms, with a positive denominator.

infixl 7 %, :%

data Ratio a = !a :% !a

type Rational = Ratio Integer

(%) :: Integral a => a -> a -> Ratio a
top % bottom
  | bottom < 0 = lowestTerms (negate top) (negate bottom)
  | otherwise = lowestTerms top bottom

lowestTerms :: Integral a => a -> a -> Ratio a
lowestTerms top bottom
  | bottom == 0 = zeroDenominator
  | common == 1 = top :% bottom
  | otherwise = (top `quot` common) :% (bottom `quot` common)
  where
    common = gcd top bottom

numerator, denominator :: Ratio a -> a
numerator (top :% _) = top
denominator (_ :% bottom) = bottom

instance Eq a => Eq (Ratio a) where
  (a :% b) == (c :% d) = a == c && b == d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = lowestTerms (a * d + c * b) (b * d)
  (a :% b) - (c :% d) = lowestTerms (a * d - c * b) (b * d)
  (a :% b) * (c :% d) = lowestTerms (a * c) (b * d)
  negate (a :% b) = negate a :% b
  abs (a :% b) = abs a :% b
  signum (a :% _) = signum a :% 1
  fromInteger n = fromInteger n :% 1

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  recip (a :% b) = case compare a 0 of
    GT -> b :% a
    EQ -> zeroDenominator
    LT -> negate b :% negate a
  fromRational (a :% b) = fromInteger a % fromInteger b

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = toInteger a :% toInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = case quotRem a b of (whole, part) -> (fromIntegral whole, part :% b)
  truncate (a :% b) = fromIntegral (a `quot` b)
  floor (a :% b) = fromIntegral (a `div` b)

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum = fromIntegral
  fromEnum = truncate
  enumFrom first = fractionsBy first 1
  enumFromThen first second = fractionsBy first (second - first)
  enumFromTo = fractionsTo
  enumFromThenTo = fractionsThenTo

instance Show a => Show (Ratio a) where
  showsPrec context (a :% b) =
    showParen (context > 7) (showsPrec 8 a . showString " % " . showsPrec 8 b)

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec context = runReader $ atPrecedence 7 context $
    (%) <$> readerAt 8 <* token "%" <*> readerAt 8
