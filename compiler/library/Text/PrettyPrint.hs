module Text.PrettyPrint
  ( Doc, char, text, ptext, sizedText, zeroWidthText, int, integer, float, double, rational, semi
  , comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace, parens, brackets
  , braces, quotes, doubleQuotes, empty, (<>), (<+>), hcat, hsep, ($$), ($+$), vcat, sep, cat, fsep
  , fcat, nest, hang, punctuate, isEmpty, render, Style (..), style, renderStyle, Mode (..)
  , fullRender, TextDetails (..)
  ) where

import Base hiding ((<>))
import Data.String (IsString (..))
import Internal.Layouts

infixl 6 <>, <+>
infixl 5 $$, $+$

-- Compositions wait, so that `layoutsOf` can regroup them to the right and take linear time.
data Doc = Laid Layouts | Beside Doc Bool Doc | Above Doc Bool Doc

layoutsOf :: Doc -> Layouts
layoutsOf (Laid layouts) = layouts
layoutsOf (Beside left spaced right) = row left spaced (layoutsOf right)
  where
    row (Beside a inner b) outer rest | inner == outer = row a inner (row b outer rest)
    row doc gap rest = beside gap (layoutsOf doc) rest
layoutsOf (Above upper apart lower) = column upper apart (layoutsOf lower)
  where
    column (Above a inner b) outer rest = column a inner (column b outer rest)
    column doc gap rest = above gap (layoutsOf doc) 0 rest

instance Show Doc where
  show = render

instance Eq Doc where
  a == b = render a == render b

instance Semigroup Doc where
  (<>) = (<>)

instance Monoid Doc where
  mempty = empty

instance IsString Doc where
  fromString = text

empty :: Doc
empty = Laid Done

isEmpty :: Doc -> Bool
isEmpty (Laid Done) = True
isEmpty _ = False

char :: Char -> Doc
char c = piece 1 (Chr c)

text, ptext, zeroWidthText :: String -> Doc
text string = sizedText (length string) string
ptext string = piece (length string) (PStr string)
zeroWidthText = sizedText 0

sizedText :: Int -> String -> Doc
sizedText width string = piece width (Str string)

piece :: Int -> TextDetails -> Doc
piece width details = Laid $! Piece width details Done

int :: Int -> Doc
int = text . show

integer :: Integer -> Doc
integer = text . show

float :: Float -> Doc
float = text . show

double :: Double -> Doc
double = text . show

rational :: Rational -> Doc
rational = text . show

semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace :: Doc
semi = char ';'
comma = char ','
colon = char ':'
space = char ' '
equals = char '='
lparen = char '('
rparen = char ')'
lbrack = char '['
rbrack = char ']'
lbrace = char '{'
rbrace = char '}'

parens, brackets, braces, quotes, doubleQuotes :: Doc -> Doc
parens doc = lparen <> doc <> rparen
brackets doc = lbrack <> doc <> rbrack
braces doc = lbrace <> doc <> rbrace
quotes doc = char '\'' <> doc <> char '\''
doubleQuotes doc = char '"' <> doc <> char '"'

(<>), (<+>), ($$), ($+$) :: Doc -> Doc -> Doc
(<>) = compose Beside False
(<+>) = compose Beside True
($$) = compose Above False
($+$) = compose Above True

compose :: (Doc -> Bool -> Doc -> Doc) -> Bool -> Doc -> Doc -> Doc
compose how gap first second
  | isEmpty second = first
  | isEmpty first = second
  | otherwise = how first gap second

hcat, hsep, vcat, sep, cat, fsep, fcat :: [Doc] -> Doc
hcat = composeAll Beside False
hsep = composeAll Beside True
vcat = composeAll Above False
sep = Laid . arrange AllOrNone True . map layoutsOf
cat = Laid . arrange AllOrNone False . map layoutsOf
fsep = Laid . arrange Paragraph True . map layoutsOf
fcat = Laid . arrange Paragraph False . map layoutsOf

-- Lazy in the list, so that a long document can be printed as it is made.
composeAll :: (Doc -> Bool -> Doc -> Doc) -> Bool -> [Doc] -> Doc
composeAll how gap = foldr (\doc rest -> if isEmpty doc then rest else how doc gap rest) empty

nest :: Int -> Doc -> Doc
nest by doc = Laid (indent by (layoutsOf doc))

hang :: Doc -> Int -> Doc -> Doc
hang heading by body = sep [heading, nest by body]

punctuate :: Doc -> [Doc] -> [Doc]
punctuate mark (doc : rest@(_ : _)) = (doc <> mark) : punctuate mark rest
punctuate _ short = short

data Style = Style {mode :: Mode, lineLength :: Int, ribbonsPerLine :: Float}
  deriving (Eq, Show)

data Mode = PageMode | ZigZagMode | LeftMode | OneLineMode
  deriving (Eq, Show)

style :: Style
style = Style PageMode 100 1.5

render :: Doc -> String
render = renderStyle style

renderStyle :: Style -> Doc -> String
renderStyle (Style chosen width ribbons) = fullRender chosen width ribbons prepend []
  where
    prepend details rest = case details of
      Chr c -> c : rest
      Str string -> string ++ rest
      PStr string -> string ++ rest

fullRender :: Mode -> Int -> Float -> (TextDetails -> a -> a) -> a -> Doc -> a
fullRender chosen width ribbons emit end doc = case chosen of
  PageMode -> lineStart 0 (choose width ribbon (layoutsOf doc))
  ZigZagMode -> lineStart 0 (choose maxBound ribbon (layoutsOf doc))
  LeftMode -> unindented '\n' (firstOnly True (layoutsOf doc))
  OneLineMode -> unindented ' ' (firstOnly False (layoutsOf doc))
  where
    ribbon = round (fromIntegral width / ribbons)
    swing = (width - ribbon) `quot` 2

    lineStart !column layouts = case layouts of
      Indent by rest -> lineStart (column + by) rest
      Piece {}
        | chosen == ZigZagMode && column >= width - ribbon -> turn '/' (column - swing)
        | chosen == ZigZagMode && column < 0 -> turn '\\' (column + swing)
        | otherwise -> indented column
      _ -> restOfLine column layouts
      where
        indented at = emit (Str (replicate at ' ')) (restOfLine at layouts)
        turn mark at = foldr emit (indented at) [Chr '\n', Str (replicate swing mark), Chr '\n']

    restOfLine !column layouts = case layouts of
      Piece size details rest -> emit details (restOfLine (column + size) rest)
      Break rest -> emit (Chr '\n') (lineStart column rest)
      Indent _ rest -> restOfLine column rest
      _ -> end

    unindented newline layouts = case layouts of
      Piece _ details rest -> emit details (unindented newline rest)
      Break rest -> emit (Chr newline) (unindented newline rest)
      Indent _ rest -> unindented newline rest
      _ -> end
