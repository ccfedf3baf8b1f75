module Numeric
  ( showSigned, showIntAtBase, showInt, showHex, showOct, showEFloat, showFFloat, showGFloat
  , showFFloatAlt, showGFloatAlt, showFloat, floatToDigits, readSigned, readInt, readDec, readOct
  , readHex, readFloat, lexDigits, fromRat, Floating (..)
  ) where

import Base
import Data.Char (intToDigit)

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned unsigned context x
  | x < 0 = showParen (context > 6) (showChar '-' . unsigned (negate x))
  | otherwise = unsigned x

showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase base digit n rest
  | base <= 1 = error ("Numeric.showIntAtBase: applied to unsupported base " ++ show base)
  | n < 0 = error ("Numeric.showIntAtBase: applied to negative number " ++ show n)
  | otherwise = go n rest
  where
    go left done = case quotRem left base of
      (higher, lowest) -> case digit (fromIntegral lowest) of
        !c -> if higher == 0 then c : done else go higher (c : done)

showInt :: Integral a => a -> ShowS
showInt n
  | n < 0 = error "Numeric.showInt: can't show negative numbers"
  | otherwise = shows (toInteger n)

showHex, showOct :: (Integral a, Show a) => a -> ShowS
showHex = showIntAtBase 16 intToDigit
showOct = showIntAtBase 8 intToDigit

-- The shortest digits, and a power of the base: x = 0.digits * base ^ power.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits base x
  | x == 0 = ([0], 0)
  | base == 10, floatRadix x == 2, width@(I# width#) <- floatDigits x, width == 53 || width == 24 =
      case uncurry encodeFloat (decodeFloat x) of
        D# x# -> shownDigits (unpackBytes (showReal# width# x#) 0# [])
  | otherwise = freeFormat (fromInteger base) x

-- The runtime finds a Double's digits far faster, so take them from its text.
shownDigits :: String -> ([Int], Int)
shownDigits text = (map digitValue (trimmed significant), length whole - length zeros + power)
  where
    (mantissa, suffix) = break (== 'e') text
    whole = takeWhile isDigit mantissa
    (zeros, significant) = span (== '0') (filter isDigit mantissa)
    trimmed = reverse . dropWhile (== '0') . reverse
    power = if null suffix then 0 else read (tail suffix)

-- Stops as soon as the digits are nearer to x than to either of its neighbours.
freeFormat :: RealFloat a => Rational -> a -> ([Int], Int)
freeFormat base x = (go (value / unit) (above / unit) (below / unit), power)
  where
    radix = fromInteger (floatRadix x) :: Rational
    value = toRational x
    lowest = fst (floatRange x)
    above = radix ^^ (max lowest (exponent x) - floatDigits x) / 2
    atPowerOfRadix = value == radix ^^ (exponent x - 1) && exponent x > lowest
    below = if atPowerOfRadix then above / radix else above
    covers n = value + above <= base ^^ n
    power = until covers (+ 1) (until (not . covers) (subtract 16) 0) :: Int
    unit = base ^^ power
    go left up down = case properFraction (left * base) of
      (digit, rest)
        | rest < down * base -> [if rest + up * base > 1 && rest >= 0.5 then digit + 1 else digit]
        | rest + up * base > 1 -> [digit + 1]
        | otherwise -> digit : go rest (up * base) (down * base)

showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt
  :: RealFloat a => Maybe Int -> a -> ShowS
showEFloat places = showsDigitsWith (scientific places)
showFFloat places = showsDigitsWith (fixed False places)
showFFloatAlt places = showsDigitsWith (fixed True places)
showGFloat places = showsDigitsWith (general False places)
showGFloatAlt places = showsDigitsWith (general True places)

showFloat :: RealFloat a => a -> ShowS
showFloat = showGFloat Nothing

showsDigitsWith :: RealFloat a => ([Int] -> Int -> String) -> a -> ShowS
showsDigitsWith layout x
  | isNaN x = showString "NaN"
  | x < 0 || isNegativeZero x = showChar '-' . showsDigitsWith layout (negate x)
  | isInfinite x = showString "Infinity"
  | otherwise = showString (uncurry layout (floatToDigits 10 x))

general, fixed :: Bool -> Maybe Int -> [Int] -> Int -> String
general point places digits power
  | power < 0 || power > 7 = scientific places digits power
  | otherwise = fixed point places digits power
fixed point places digits power = orZero whole ++ case places of
  Nothing -> '.' : orZero fraction
  Just _ -> if null fraction && not point then [] else '.' : fraction
  where
    aligned = replicate (negate power) 0 ++ digits
    wholeCount = max 0 power
    placeCount = maybe (max 0 (length aligned - wholeCount)) (max 0) places
    rounded = map intToDigit (roundTo (wholeCount + placeCount) aligned)
    (whole, fraction) = splitAt (length rounded - placeCount) rounded
    orZero text = if null text then "0" else text

scientific :: Maybe Int -> [Int] -> Int -> String
scientific places digits power = leading ++ ['.' | placeCount > 0] ++ fraction ++ 'e' : show shown
  where
    placeCount = maybe (max 1 (length digits - 1)) (max 0) places
    rounded = map intToDigit (roundTo (placeCount + 1) digits)
    (leading, fraction) = splitAt 1 (take (placeCount + 1) rounded)
    shown = if digits == [0] then 0 else power - 1 + length rounded - (placeCount + 1)

-- The first `count` digits, ties to even; one more if the rounding carries out of them.
roundTo :: Int -> [Int] -> [Int]
roundTo count digits = if roundsUp then reverse (increment (reverse kept)) else kept
  where
    kept = take count (digits ++ repeat 0)
    roundsUp = case drop count digits of
      5 : rest | all (== 0) rest -> odd (last (0 : kept))
      next : _ -> next >= 5
      [] -> False
    increment (9 : higher) = 0 : increment higher
    increment (digit : higher) = digit + 1 : higher
    increment [] = [1]

readSigned :: Real a => ReadS a -> ReadS a
readSigned unsigned = readsSigned wholeToken
  where
    wholeToken text = [(x, rest) | (found, rest) <- lex text, (x, "") <- unsigned found]

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base valid value text = case span valid text of
  ([], _) -> []
  (digits, rest) -> [(foldl' (\n digit -> n * base + fromIntegral (value digit)) 0 digits, rest)]

readDec, readOct, readHex :: (Eq a, Num a) => ReadS a
readDec = readInBase 10
readOct = readInBase 8
readHex = readInBase 16

readInBase :: Num a => Int -> ReadS a
readInBase base text = [(fromInteger n, rest) | (n, rest) <- scanned (scanDigits base text)]

readFloat :: RealFrac a => ReadS a
readFloat text =
  [ (fromRational (fromInteger mantissa * 10 ^^ power), rest)
  | ((mantissa, power), rest) <- scanned (scanNumeral (skipSpaces text))
  ]

lexDigits :: ReadS String
lexDigits text = consumed text (scanDigits 10 text)

fromRat :: RealFloat a => Rational -> a
fromRat = fromRational
