-- Read, in the style of Haskell 2010: a parser gives the list of its successes.

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList text = runReader (listOf (readerAt 0)) text

reads :: Read a => ReadS a
reads text = readsPrec 0 text

read :: Read a => String -> a
read text = either error id (readEither text)

readEither :: Read a => String -> Either String a
readEither text = onlyParse (reads text)

onlyParse :: [(a, String)] -> Either String a
onlyParse parses = case completeParses parses of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

completeParses :: [(a, String)] -> [a]
completeParses parses = [x | (x, rest) <- parses, listNull (skipSpaces rest)]

readParen :: Bool -> ReadS a -> ReadS a
readParen required inside text = if required then enclosed else inside text ++ enclosed
  where
    enclosed = case skipSpaces text of
      '(' : opened ->
        [(x, rest) | (x, after) <- readParen False inside opened, ')' : rest <- [skipSpaces after]]
      _ -> []

newtype Reader a = Reader (ReadS a)

runReader :: Reader a -> ReadS a
runReader (Reader parse) = parse

instance Functor Reader where
  fmap f (Reader parse) = Reader (\text -> [(f x, rest) | (x, rest) <- parse text])

instance Applicative Reader where
  pure x = Reader (\text -> [(x, text)])
  Reader first <*> Reader second =
    Reader (\text -> [(f x, rest) | (f, middle) <- first text, (x, rest) <- second middle])

readerAt :: Read a => Int -> Reader a
readerAt context = Reader (readsPrec context)

token :: String -> Reader ()
token wanted = Reader (\text -> [((), rest) | (found, rest) <- lex text, found == wanted])

punctuation :: Char -> Reader ()
punctuation wanted = Reader $ \text -> case skipSpaces text of
  c : rest | c == wanted -> [((), rest)]
  _ -> []

parenthesised :: Reader a -> Reader a
parenthesised (Reader parse) = Reader (readParen False parse)

atPrecedence :: Int -> Int -> Reader a -> Reader a
atPrecedence own context (Reader parse) = Reader (readParen (context > own) parse)

listOf :: Reader a -> Reader [a]
listOf (Reader item) = parenthesised (punctuation '[' *> Reader opened)
  where
    opened text = case skipSpaces text of
      ']' : rest -> [([], rest)]
      _ -> items [] text
    items done text = concatMap (\(x, rest) -> continue (x : done) (skipSpaces rest)) (item text)
    continue done (',' : rest) = items done rest
    continue done (']' : rest) = [(reverse done, rest)]
    continue _ _ = []

instance Read a => Read [a] where
  readsPrec _ text = readList text

instance Read Char where
  readsPrec _ = readParen False (quoted '\'' scanChar)
  readList text =
    readParen False (quoted '"' (scanString [])) text ++ runReader (listOf (readerAt 0)) text

quoted :: Char -> (String -> Scan a) -> ReadS a
quoted quote scan text = case skipSpaces text of
  c : rest | c == quote -> scanned (scan rest)
  _ -> []

instance Read Integer where
  readsPrec _ = readsSigned readsNatural

instance Read Int where
  readsPrec = readsIntegral

instance Read Word where
  readsPrec = readsIntegral

readsIntegral :: Num a => Int -> ReadS a
readsIntegral context text = [(fromInteger n, rest) | (n, rest) <- readsPrec context text]

-- As in GHC, a negative number needs no parentheses at any precedence.
readsSigned :: Num a => ReadS a -> ReadS a
readsSigned unsigned = readParen False $ \text -> case skipSpaces text of
  '-' : digits -> [(negate x, rest) | (x, rest) <- unsigned (skipSpaces digits)]
  digits -> unsigned digits

readsNatural :: ReadS Integer
readsNatural text = case scanNatural text of
  Scan n _ rest | radixPrefix text /= 10 || not (continuesNumeral rest) -> [(n, rest)]
  _ -> []

readsReal :: Fractional a => ReadS a
readsReal text = case scanNumeral text of
  Scan (mantissa, power) width rest -> [(fromRational (decimal mantissa power width), rest)]
  NoScan -> case span isNameChar text of
    ("NaN", rest) -> [(0 / 0, rest)]
    ("Infinity", rest) -> [(1 / 0, rest)]
    _ -> []

-- Not in lowest terms. A power far outside the range of Double is pulled in, so that
-- "1e1000000000" costs no more than its length.
decimal :: Integer -> Integer -> Int -> Rational
decimal mantissa power width
  | power >= 0 = (mantissa * 10 ^ min power 400) :% 1
  | otherwise = mantissa :% 10 ^ min (negate power) (toInteger width + 400)
