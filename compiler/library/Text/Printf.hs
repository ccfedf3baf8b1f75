module Text.Printf (printf, hPrintf, PrintfType, HPrintfType, PrintfArg, IsChar) where

import Base
import Data.Char (toUpper)
import Internal.Sized
import Numeric

data Argument
  = -- With the lower bound of its type, if it has one.
    IntegerArgument (Maybe Integer) Integer
  | CharArgument Char
  | StringArgument String
  | -- Its renderings in the styles e, f and g, given the places and the flag '#'.
    RealArgument (Char -> Maybe Int -> Bool -> String)

class PrintfArg a where
  argument :: a -> Argument

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where
  toChar = id
  fromChar = id

-- Both classes gather the arguments in reverse.
class PrintfType r where
  gather :: String -> [Argument] -> r

class HPrintfType r where
  gatherFor :: Handle -> String -> [Argument] -> r

printf :: PrintfType r => String -> r
printf template = gather template []

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle template = gatherFor handle template []

instance IsChar c => PrintfType [c] where
  gather template arguments = map fromChar (format template (reverse arguments))

instance PrintfType (IO a) where
  gather = gatherFor stdout

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  gather template arguments x = gather template (argument x : arguments)

-- GHC makes `a` the unit by a type equality, which we lack.
instance HPrintfType (IO a) where
  gatherFor handle template arguments = unsafeCoerce (hPutStr handle (gather template arguments))

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  gatherFor handle template arguments x = gatherFor handle template (argument x : arguments)

instance PrintfArg Char where argument = CharArgument
instance IsChar c => PrintfArg [c] where argument = StringArgument . map toChar
instance PrintfArg Integer where argument = IntegerArgument Nothing
instance PrintfArg Int where argument = boundedArgument
instance PrintfArg Int8 where argument = boundedArgument
instance PrintfArg Int16 where argument = boundedArgument
instance PrintfArg Int32 where argument = boundedArgument
instance PrintfArg Int64 where argument = boundedArgument
instance PrintfArg Word where argument = boundedArgument
instance PrintfArg Word8 where argument = boundedArgument
instance PrintfArg Word16 where argument = boundedArgument
instance PrintfArg Word32 where argument = boundedArgument
instance PrintfArg Word64 where argument = boundedArgument
instance PrintfArg Float where argument = realArgument
instance PrintfArg Double where argument = realArgument

boundedArgument :: (Integral a, Bounded a) => a -> Argument
boundedArgument n = IntegerArgument (Just (toInteger (minBound `asTypeOf` n))) (toInteger n)

realArgument :: RealFloat a => a -> Argument
realArgument x = RealArgument $ \style places alternate -> case style of
  'e' -> showEFloat places x []
  'f' -> (if alternate then showFFloatAlt else showFFloat) places x []
  _ -> (if alternate then showGFloatAlt else showGFloat) places x []

data Field = Field {flags :: String, width :: Int, precision :: Maybe Int}

complain :: String -> a
complain problem = error ("printf: " ++ problem)

format :: String -> [Argument] -> String
format [] arguments = if null arguments then [] else complain "formatting string ended prematurely"
format ('%' : '%' : rest) arguments = '%' : format rest arguments
format ('%' : _) [] = complain "argument list ended prematurely"
format ('%' : specification) arguments = case (remaining, afterSize) of
  ([], _) -> complain "argument list ended prematurely"
  (_, []) -> complain "formatting string ended prematurely"
  (x : later, conversion : rest) -> render field conversion x ++ format rest later
  where
    (given, afterFlags) = span (`elem` "-+ 0#") specification
    (least, afterWidth, unused) = number afterFlags arguments
    (places, afterPrecision, remaining) = case afterWidth of
      '.' : digits -> case number digits unused of
        (n, rest, left) -> (if n < 0 then Nothing else Just n, rest, left)
      _ -> (Nothing, afterWidth, unused)
    afterSize = dropWhile (`elem` "hlL") afterPrecision
    field = Field (['-' | least < 0] ++ given) (abs least) places
format (c : rest) arguments = c : format rest arguments

-- A width or a precision: digits, or a star for the next argument.
number :: String -> [Argument] -> (Int, String, [Argument])
number ('*' : rest) (IntegerArgument _ n : later) = (fromInteger n, rest, later)
number ('*' : _) arguments =
  complain (if null arguments then "argument list ended prematurely" else "bad formatting char 'd'")
number text arguments = case scanDigits 10 text of
  Scan n _ rest -> (fromInteger n, rest, arguments)
  NoScan -> (0, text, arguments)

render :: Field -> Char -> Argument -> String
render field conversion x = case x of
  CharArgument c
    | conversion `elem` "cv" -> pad field [] [c]
    | otherwise -> renderInteger field conversion (Just 0) (toInteger (ord c))
  IntegerArgument lowest n -> renderInteger field conversion lowest n
  StringArgument text | conversion `elem` "sv" ->
    pad field [] (maybe id take (precision field) text)
  RealArgument shown | Just style <- lookup conversion (zip "eEfFgGv" "eeffggg") ->
    signed field $ (if isAsciiUpper conversion then map toUpper else id) $
      shown style (precision field) ('#' `elem` flags field)
  _ -> badConversion conversion

badConversion :: Char -> a
badConversion conversion = complain ("bad formatting char " ++ show conversion)

renderInteger :: Field -> Char -> Maybe Integer -> Integer -> String
renderInteger field conversion lowest n = case conversion of
  _ | conversion `elem` "div" -> signed spaced (['-' | n < 0] ++ atLeast (show (abs n)))
  'u' -> unsigned "" shows
  'x' -> unsigned "0x" showHex
  'X' -> unsigned "0X" (\value -> showString (map toUpper (showHex value [])))
  'o' -> unsigned "0" showOct
  'b' -> unsigned "0b" (showIntAtBase 2 ("01" !!))
  'c' | n >= 0 && n <= 0x10ffff -> pad field [] [chr (fromInteger n)]
      | otherwise -> complain "illegal char conversion"
  _ -> badConversion conversion
  where
    -- A precision turns off padding with zeros.
    spaced = maybe field (\_ -> field {flags = filter (/= '0') (flags field)}) (precision field)
    atLeast digits = replicate (maybe 0 id (precision field) - length digits) '0' ++ digits
    unsigned prefix showsIn =
      pad spaced (if '#' `elem` flags field then prefix else []) (atLeast (showsIn wrapped []))
    wrapped = if n >= 0 then n else maybe (complain "bad argument") (\low -> n - 2 * low) lowest

signed :: Field -> String -> String
signed field ('-' : digits) = pad field "-" digits
signed field digits = pad field (take 1 (filter (`elem` flags field) "+ ")) digits

pad :: Field -> String -> String -> String
pad field prefix body
  | '-' `elem` flags field = prefix ++ body ++ filler ' '
  | '0' `elem` flags field = prefix ++ filler '0' ++ body
  | otherwise = filler ' ' ++ prefix ++ body
  where
    filler c = if width field == 0 then [] else replicate (width field - length (prefix ++ body)) c
