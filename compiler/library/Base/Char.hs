-- Characters and strings.

data Char = C# Char#

type String = [Char]

ord :: Char -> Int
ord (C# c) = I# (ord# c)

chr :: Int -> Char
chr code = if code `isBelow` 0x110000 then unsafeChr code else badCodePoint code

unsafeChr :: Int -> Char
unsafeChr (I# code) = C# (chr# code)

badCodePoint :: Int -> a
badCodePoint code = error ("Prelude.chr: bad argument: " ++ showsPrec 9 code "")

instance Eq Char where
  a == b = ord a == ord b
  a /= b = ord a /= ord b

instance Ord Char where
  compare a b = compare (ord a) (ord b)
  a < b = ord a < ord b
  a <= b = ord a <= ord b
  a > b = ord a > ord b
  a >= b = ord a >= ord b

-- Whether the character is one of the `count` that start at `first`.
isAmong :: Char -> Int -> Char -> Bool
isAmong first count c = (ord c - ord first) `isBelow` count

isAscii, isDigit, isAsciiUpper, isAsciiLower, isSpace, isWideSpace :: Char -> Bool
isAscii c = c < '\x80'
isDigit c = isAmong '0' 10 c
isAsciiUpper c = isAmong 'A' 26 c
isAsciiLower c = isAmong 'a' 26 c
isSpace c = if isAscii c then c == ' ' || isAmong '\t' 5 c else isWideSpace c
isWideSpace c =
  c == '\xa0' || c == '\x1680' || isAmong '\x2000' 11 c || c == '\x202f' || c == '\x205f'
    || c == '\x3000'

foreign import ccall "rt_unicode_category" unicodeCategory# :: Char# -> Int#

-- Bit n of the mask stands for the nth constructor of Data.Char.GeneralCategory.
inCategories :: Int -> Char -> Bool
inCategories (I# mask) (C# c) =
  isTrue# (andI# (uncheckedIShiftRL# mask (unicodeCategory# c)) 1#)

isAlpha, isAlphaNum :: Char -> Bool
isAlpha c = if isAscii c then isAsciiLower c || isAsciiUpper c else inCategories 0x1f c
isAlphaNum c =
  if isAscii c then isAsciiLower c || isAsciiUpper c || isDigit c else inCategories 0x71f c

-- The value of a digit in any base up to 16, or 16 if it is none.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - ord '0'
  | isAmong 'a' 6 c = ord c - ord 'a' + 10
  | isAmong 'A' 6 c = ord c - ord 'A' + 10
  | otherwise = 16

unpackString :: Addr# -> String
unpackString text = unpackFrom text 0# []

unpackOnto :: Addr# -> String -> String
unpackOnto text rest = unpackFrom text 0# rest

-- Gives the code point at an offset, times eight, plus its length in bytes.
foreign import ccall "rt_utf8_at" utf8At# :: Addr# -> Int# -> Int#

-- Builds up to 32 cells at a time: a thunk for each would cost more than the cell does.
unpackFrom :: Addr# -> Int# -> String -> String
unpackFrom text offset rest = case byteAt# text offset of
  0# -> rest
  byte
    | isTrue# (byte <# 128#) -> cell (C# (chr# byte)) (offset +# 1#)
    | otherwise -> case utf8At# text offset of
        wide -> cell (C# (chr# (uncheckedIShiftRL# wide 3#))) (offset +# andI# wide 7#)
  where
    cell :: Char -> Int# -> String
    cell !c next = case byteAt# text next of
      0# -> c : rest
      _ -> case andI# next 31# of
        0# -> c : unpackFrom text next rest
        _ -> case unpackFrom text next rest of !others -> c : others

-- ASCII text that the runtime has made, built in the same way.
unpackBytes :: ByteArray# -> Int# -> String -> String
unpackBytes bytes offset rest = case offset +# 1# of
  next -> case chr# (indexBytes# bytes offset) of
    c | isTrue# (next ==# sizeofByteArray# bytes) -> C# c : rest
      | isTrue# (andI# next 31#) -> case unpackBytes bytes next rest of !others -> C# c : others
      | otherwise -> C# c : unpackBytes bytes next rest

sameText :: Addr# -> Addr# -> Int# -> Bool
sameText a b offset = case byteAt# a offset of
  byte
    | isTrue# (byte /=# byteAt# b offset) -> False
    | otherwise -> isTrue# (byte ==# 0#) || sameText a b (offset +# 1#)

eqString :: String -> String -> Bool
eqString a b = listEqual a b

lines :: String -> [String]
lines [] = []
lines text = let (line, others) = firstLine text in line : others

firstLine :: String -> (String, [String])
firstLine [] = ([], [])
firstLine ('\n' : rest) = ([], lines rest)
firstLine (c : rest) = let (line, others) = firstLine rest in (c : line, others)

words :: String -> [String]
words [] = []
words (c : rest)
  | isSpace c = words rest
  | otherwise = let (word, others) = restOfWord rest in (c : word) : others

restOfWord :: String -> (String, [String])
restOfWord [] = ([], [])
restOfWord (c : rest)
  | isSpace c = ([], words rest)
  | otherwise = let (word, others) = restOfWord rest in (c : word, others)

unlines :: [String] -> String
unlines texts = listFoldr (\line rest -> line ++ '\n' : rest) [] texts

unwords :: [String] -> String
unwords [] = []
unwords (first : others) = first ++ listFoldr (\word rest -> ' ' : word ++ rest) [] others
