module Data.Char
  ( Char, String, GeneralCategory (..), generalCategory
  , isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint, isDigit
  , isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, toUpper, toLower, toTitle
  , digitToInt, intToDigit, ord, chr, showLitChar, lexLitChar, readLitChar
  ) where

import Base

data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation | InitialQuote
  | FinalQuote | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Enum, Bounded, Show)

foreign import ccall "rt_unicode_upper" upper# :: Char# -> Char#
foreign import ccall "rt_unicode_lower" lower# :: Char# -> Char#
foreign import ccall "rt_unicode_title" title# :: Char# -> Char#

generalCategory :: Char -> GeneralCategory
generalCategory (C# c) = toEnum (I# (unicodeCategory# c))

isControl, isLower, isUpper, isLetter, isPrint, isOctDigit, isHexDigit, isLatin1 :: Char -> Bool
isControl c = c < ' ' || isAmong '\DEL' 33 c
isLower c = if isAscii c then isAsciiLower c else inCategories 0x2 c
isUpper c = if isAscii c then isAsciiUpper c else inCategories 0x5 c
isLetter c = isAlpha c
isPrint c = if isAscii c then isAmong ' ' 95 c else inCategories 0x7fffff c
isOctDigit c = isAmong '0' 8 c
isHexDigit c = digitValue c < 16
isLatin1 c = c <= '\xff'

isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isMark c = inCategories 0xe0 c
isNumber c = inCategories 0x700 c
isPunctuation c = inCategories 0x3f800 c
isSymbol c = inCategories 0x3c0000 c
isSeparator c = inCategories 0x1c00000 c

toUpper, toLower, toTitle :: Char -> Char
toUpper c@(C# c#)
  | isAsciiLower c = unsafeChr (ord c - 32)
  | otherwise = if isAscii c then c else C# (upper# c#)
toLower c@(C# c#)
  | isAsciiUpper c = unsafeChr (ord c + 32)
  | otherwise = if isAscii c then c else C# (lower# c#)
toTitle (C# c) = C# (title# c)

digitToInt :: Char -> Int
digitToInt c = case digitValue c of
  16 -> notADigit "digitToInt"# c
  value -> value

intToDigit :: Int -> Char
intToDigit n
  | n `isBelow` 10 = unsafeChr (n + ord '0')
  | n `isBelow` 16 = unsafeChr (n - 10 + ord 'a')
  | otherwise = notADigit "intToDigit"# n

notADigit :: Show a => Addr# -> a -> b
notADigit caller !culprit = error ("Char." ++ unpackOnto caller ": not a digit " ++ show culprit)

lexLitChar :: ReadS String
lexLitChar text = [(found, skipEmpty rest) | (found, rest) <- consumed text (scanLiteralChar text)]

readLitChar :: ReadS Char
readLitChar text = [(c, skipEmpty rest) | (c, rest) <- scanned (scanLiteralChar text)]

skipEmpty :: String -> String
skipEmpty ('\\' : '&' : rest) = skipEmpty rest
skipEmpty rest = rest
