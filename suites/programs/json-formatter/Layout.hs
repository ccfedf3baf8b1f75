-- Documents whose groups go on one line when they fit.
module Layout (Doc, text, softBreak, spaceBreak, nest, group, render) where

data Doc
  = Blank
  | Chars Int String
  | Break String -- what it becomes inside a group that fits
  | Nest Int Doc
  | Group Doc
  | Doc :+ Doc

instance Semigroup Doc where
  (<>) = (:+)

instance Monoid Doc where
  mempty = Blank

text :: String -> Doc
text s = Chars (length s) s

softBreak, spaceBreak :: Doc
softBreak = Break ""
spaceBreak = Break " "

nest :: Int -> Doc -> Doc
nest = Nest

group :: Doc -> Doc
group = Group

data Mode = Flat | Broken

type Pending = [(Int, Mode, Doc)]

-- Whether everything up to the next line break takes no more than the room left.
fits :: Int -> Pending -> Bool
fits room _ | room < 0 = False
fits _ [] = True
fits room ((indent, mode, doc) : rest) = case (doc, mode) of
  (Blank, _) -> fits room rest
  (Chars n _, _) -> fits (room - n) rest
  (Break s, Flat) -> fits (room - length s) rest
  (Break _, Broken) -> True
  (Nest _ d, _) -> fits room ((indent, mode, d) : rest)
  (Group d, _) -> fits room ((indent, mode, d) : rest)
  (a :+ b, _) -> fits room ((indent, mode, a) : (indent, mode, b) : rest)

render :: Int -> Doc -> String
render width whole = go 0 [(0, Broken, whole)]
  where
    go :: Int -> Pending -> String
    go _ [] = ""
    go column ((indent, mode, doc) : rest) = case (doc, mode) of
      (Blank, _) -> go column rest
      (Chars n s, _) -> s ++ go (column + n) rest
      (Break s, Flat) -> s ++ go (column + length s) rest
      (Break _, Broken) -> '\n' : replicate indent ' ' ++ go indent rest
      (Nest n d, _) -> go column ((indent + n, mode, d) : rest)
      (Group d, Broken) | not (fits (width - column) ((indent, Flat, d) : rest)) -> go column ((indent, Broken, d) : rest)
      (Group d, _) -> go column ((indent, Flat, d) : rest)
      (a :+ b, _) -> go column ((indent, mode, a) : (indent, mode, b) : rest)
