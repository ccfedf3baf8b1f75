-- Haskell's lexemes, for `lex` and for the Read instances of characters, strings and numbers.

skipSpaces :: String -> String
skipSpaces text = dropWhile isSpace text

lex :: ReadS String
lex input = case skipSpaces input of
  [] -> [([], [])]
  text@(c : rest)
    | c == '\'' -> consumed text (scanChar rest)
    | c == '"' -> consumed text (scanString [] rest)
    | c `elem` ",;()[]{}`" -> [([c], rest)]
    | isDigit c -> consumed text (scanNumeral text)
    | isAlpha c || c == '_' -> [span isNameChar text]
    | isOperatorChar c -> [span isOperatorChar text]
    | otherwise -> []

isNameChar, isOperatorChar :: Char -> Bool
isNameChar c = isAlphaNum c || c == '_' || c == '\''
isOperatorChar c = if isAscii c then c `elem` "!#$%&*+./<=>?@\\^|-~:" else inCategories 0x3e1800 c

-- What a scanner read from the front of `text`: the scanners count the characters they take.
consumed :: String -> Scan a -> [(String, String)]
consumed _ NoScan = []
consumed text (Scan _ count rest) = [(take count text, rest)]

data Scan a = NoScan | Scan a !Int String

counting :: Int -> Scan a -> Scan a
counting _ NoScan = NoScan
counting more (Scan x count rest) = Scan x (count + more) rest

scanned :: Scan a -> [(a, String)]
scanned NoScan = []
scanned (Scan x _ rest) = [(x, rest)]

-- Both start after the opening quote, and count it.
scanChar :: String -> Scan Char
scanChar ('\'' : _) = NoScan
scanChar text = case scanLiteralChar text of
  Scan c count ('\'' : rest) -> Scan c (count + 2) rest
  _ -> NoScan

scanString :: String -> String -> Scan String
scanString = go 2
  where
    go :: Int -> String -> String -> Scan String
    go !count done text = case text of
      '"' : rest -> Scan (reverse done) count rest
      '\\' : '&' : rest -> go (count + 2) done rest
      '\\' : rest@(c : _) | isSpace c -> case span isSpace rest of
        (gap, '\\' : after) -> go (count + length gap + 2) done after
        _ -> NoScan
      _ -> case scanLiteralChar text of
        Scan c width rest -> go (count + width) (c : done) rest
        NoScan -> NoScan

scanLiteralChar :: String -> Scan Char
scanLiteralChar [] = NoScan
scanLiteralChar ('\\' : rest) = counting 1 (scanEscape rest)
scanLiteralChar (c : rest) = Scan c 1 rest

scanEscape :: String -> Scan Char
scanEscape [] = NoScan
scanEscape text@(c : rest)
  | c `elem` "\\\"'" = Scan c 1 rest
  | Just meant <- lookup c (zip letterEscapes ['\a' ..]) = Scan meant 1 rest
  | c == '^', key : after <- rest, isAmong '@' 32 key = Scan (unsafeChr (ord key - 64)) 2 after
  | c == 'x' || c == 'X' = counting 1 (numbered 16 rest)
  | c == 'o' || c == 'O' = counting 1 (numbered 8 rest)
  | isDigit c = numbered 10 text
  | otherwise = listFoldr named NoScan (("DEL", '\DEL') : zip controlNames ['\0' ..])
  where
    numbered base digits = case scanDigits base digits of
      Scan code count after | code < 0x110000 -> Scan (unsafeChr (fromInteger code)) count after
      _ -> NoScan
    named (name, meant) others = case splitAt (length name) text of
      (front, after) -> if front == name then Scan meant (length name) after else others

-- One or more digits. Long numbers are put together in halves, which is sub-quadratic.
scanDigits :: Int -> String -> Scan Integer
scanDigits base = go [] 0 1 0
  where
    go :: [Integer] -> Int -> Int -> Int -> String -> Scan Integer
    go groups !value !scale !count text = case text of
      c : rest
        | digitValue c < base ->
            if count `rem` 15 == 0 && count > 0
              then go (toInteger value : groups) (digitValue c) base (count + 1) rest
              else go groups (value * base + digitValue c) (scale * base) (count + 1) rest
      _ | count == 0 -> NoScan
        | listNull groups -> Scan (toInteger value) count text
        | otherwise -> Scan (joinGroups base groups scale value) count text

-- Groups of fifteen digits, the least significant first, followed by a shorter one.
joinGroups :: Int -> [Integer] -> Int -> Int -> Integer
joinGroups base groups scale value =
  merge (toInteger (product (replicate 15 base))) groups * toInteger scale + toInteger value
  where
    merge :: Integer -> [Integer] -> Integer
    merge _ [n] = n
    merge weight several = merge (weight * weight) (pairs weight several)
    pairs :: Integer -> [Integer] -> [Integer]
    pairs weight (low : high : rest) = (high * weight + low) : pairs weight rest
    pairs _ short = short

-- A whole number in decimal, hexadecimal or octal.
scanNatural :: String -> Scan Integer
scanNatural text = case radixPrefix text of
  10 -> scanDigits 10 text
  base -> counting 2 (scanDigits base (drop 2 text))

radixPrefix :: String -> Int
radixPrefix ('0' : mark : digit : _)
  | (mark == 'x' || mark == 'X') && digitValue digit < 16 = 16
  | (mark == 'o' || mark == 'O') && digitValue digit < 8 = 8
radixPrefix _ = 10

-- Any numeral, as a mantissa and a power of ten.
scanNumeral :: String -> Scan (Integer, Integer)
scanNumeral text = case scanNatural text of
  NoScan -> NoScan
  Scan whole count rest
    | radixPrefix text /= 10 -> Scan (whole, 0) count rest
    | '.' : digits <- rest, Scan part places after <- scanDigits 10 digits ->
        counting (count + 1 + places) (scaled (whole * 10 ^ places + part) places after)
    | otherwise -> counting count (scaled whole 0 rest)
  where
    scaled :: Integer -> Int -> String -> Scan (Integer, Integer)
    scaled mantissa places rest = case scanExponent rest of
      Scan power count after -> Scan (mantissa, power - toInteger places) count after
      NoScan -> Scan (mantissa, negate (toInteger places)) 0 rest

scanExponent :: String -> Scan Integer
scanExponent (mark : rest) | mark == 'e' || mark == 'E' = case rest of
  '-' : digits -> case scanDigits 10 digits of
    Scan power count after -> Scan (negate power) (count + 2) after
    NoScan -> NoScan
  '+' : digits -> counting 2 (scanDigits 10 digits)
  _ -> counting 1 (scanDigits 10 rest)
scanExponent _ = NoScan

-- Whether the text would make the digits before it a fractional numeral.
continuesNumeral :: String -> Bool
continuesNumeral (mark : next : rest)
  | isDigit next = mark == '.' || isExponent
  | otherwise = isExponent && (next == '-' || next == '+') && any isDigit (take 1 rest)
  where
    isExponent = mark == 'e' || mark == 'E'
continuesNumeral _ = False
