-- Show.

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x []
  showList xs rest = showListWith shows xs rest

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inside rest = if needed then '(' : inside (')' : rest) else inside rest

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] rest = '[' : ']' : rest
showListWith showItem (first : others) rest = '[' : showItem first (go others)
  where
    go [] = ']' : rest
    go (x : later) = ',' : showItem x (go later)

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

instance Show Int where
  showsPrec context (I# n) rest
    | isTrue# (n >=# 0#) = showsDigits (int2Word# n) rest
    | otherwise = showsNegative context n rest

showsNegative :: Int -> Int# -> ShowS
showsNegative context n rest
  | context > 6 = '(' : showsNegative 0 n (')' : rest)
  | otherwise = '-' : showsDigits (int2Word# (negateInt# n)) rest

showsDigits :: Word# -> ShowS
showsDigits n rest = case quotWord# n (int2Word# 10#) of
  higher -> case chr# (word2Int# n -# word2Int# higher *# 10# +# 48#) of
    digit -> case word2Int# higher of
      0# -> C# digit : rest
      _ -> showsDigits higher (C# digit : rest)

instance Show Word where
  showsPrec _ (W# w) rest = showsDigits w rest

foreign import ccall "rt_integer_show" showLimbs# :: ByteArray# -> ByteArray#

instance Show Integer where
  showsPrec context n rest = case n of
    IS small -> showsPrec context (I# small) rest
    IP limbs -> unpackBytes (showLimbs# limbs) 0# rest
    IN limbs -> showParen (context > 6) (showChar '-' . shows (IP limbs)) rest

instance Show Char where
  showsPrec _ '\'' rest = "'\\''" ++ rest
  showsPrec _ c rest = '\'' : showLitChar c ('\'' : rest)
  showList text rest = '"' : showLitString text ('"' : rest)

showLitString :: String -> ShowS
showLitString [] rest = rest
showLitString ('"' : text) rest = '\\' : '"' : showLitString text rest
showLitString (c : text) rest = showLitChar c (showLitString text rest)

showLitChar :: Char -> ShowS
showLitChar c rest = if isAmong ' ' 95 c && c /= '\\' then c : rest else '\\' : showsEscape c rest

showsEscape :: Char -> ShowS
showsEscape c rest
  | c == '\\' = c : rest
  | c == '\DEL' = "DEL" ++ rest
  | c > '\DEL' = shows (ord c) (separatedFrom '0' 10)
  | isAmong '\a' 7 c = letterEscapes !! (ord c - 7) : rest
  | c == '\SO' = "SO" ++ separatedFrom 'H' 1
  | otherwise = controlNames !! ord c ++ rest
  where
    -- Keeps the next character from being read as part of this escape.
    separatedFrom first count = case rest of
      next : _ | isAmong first count next -> '\\' : '&' : rest
      _ -> rest

-- The escapes of the characters from '\a' on.
letterEscapes :: String
letterEscapes = "abtnvfr"

-- The names of the characters from '\NUL' on.
controlNames :: [String]
controlNames = words
  "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB \
  \CAN EM SUB ESC FS GS RS US SP"
