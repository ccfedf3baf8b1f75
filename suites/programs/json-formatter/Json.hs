-- JSON values, read from text and turned into documents.
module Json (Json (..), parseJson, pretty) where

import Combinators
import Control.Applicative
import Control.Monad (replicateM)
import Data.Char (chr, digitToInt, isDigit, isHexDigit, isSpace, ord)
import Data.Foldable (asum)
import Data.List (foldl', intersperse)
import Layout
import Numeric (showHex)

data Json
  = Null
  | Boolean Bool
  | Number Integer Int -- digits, and a power of ten
  | Text String
  | Array [Json]
  | Object [(String, Json)]
  deriving (Eq)

escapes :: [(Char, Char)]
escapes = zip "\"\\\n\t\r\b\f" "\"\\ntrbf"

parseJson :: String -> Either String Json
parseJson = parse (many (satisfy isSpace) *> value)

token :: Parser a -> Parser a
token p = p <* many (satisfy isSpace)

value :: Parser Json
value =
  labelled "a value" . token . asum $
    [ Text <$> quoted
    , number
    , Array <$> enclosed '[' value ']'
    , Object <$> enclosed '{' ((,) <$> token quoted <* token (char ':') <*> value) '}'
    , Null <$ string "null"
    , Boolean True <$ string "true"
    , Boolean False <$ string "false"
    ]
  where
    enclosed open item close = token (char open) *> (item `separatedBy` token (char ',')) <* char close

inBase :: Num a => a -> String -> a
inBase base = foldl' (\n d -> n * base + fromIntegral (digitToInt d)) 0

number :: Parser Json
number = do
  applySign <- sign
  whole <- digits
  fraction <- char '.' *> digits <|> pure ""
  power <- satisfy (`elem` "eE") *> (sign <*> fmap (inBase 10) digits) <|> pure 0
  return (Number (applySign (inBase 10 (whole ++ fraction))) (power - length fraction))
  where
    digits = some (labelled "a digit" (satisfy isDigit))
    sign :: Num a => Parser (a -> a)
    sign = negate <$ char '-' <|> pure id

quoted :: Parser String
quoted = char '"' *> many (satisfy (`notElem` "\"\\") <|> char '\\' *> escaped) <* char '"'
  where
    escaped = asum [plain <$ char code | (plain, code) <- escapes] <|> char 'u' *> unicode
    unicode = chr . inBase 16 <$> replicateM 4 (satisfy isHexDigit)

pretty :: Json -> Doc
pretty json = case json of
  Null -> text "null"
  Boolean b -> text (if b then "true" else "false")
  Number digits power -> text (decimal digits power)
  Text s -> quote s
  Array items -> block "[" (map pretty items) "]"
  Object fields -> block "{" [quote key <> text ": " <> pretty item | (key, item) <- fields] "}"
  where
    block open [] close = text (open ++ close)
    block open items close =
      group (text open <> nest 2 (softBreak <> mconcat (intersperse (text "," <> spaceBreak) items)) <> softBreak <> text close)
    quote s = text ('"' : concatMap escape s ++ "\"")
    escape c
      | Just code <- lookup c escapes = ['\\', code]
      | c < ' ' || c > '~' = let hex = showHex (ord c) "" in "\\u" ++ replicate (4 - length hex) '0' ++ hex
      | otherwise = [c]

decimal :: Integer -> Int -> String
decimal digits power
  | power == 0 = show digits
  | power < 0 && point > 0 && digits > 0 = take point shown ++ "." ++ drop point shown
  | otherwise = shown ++ "e" ++ show power
  where
    shown = show digits
    point = length shown + power
