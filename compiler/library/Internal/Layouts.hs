-- Sets of layouts, after Hughes, "The design of a pretty-printing library" (1995).
module Internal.Layouts
  ( Layouts (..), Flow (..), TextDetails (..), indent, beside, above, arrange, choose, firstOnly
  ) where

import Base

data TextDetails = Chr !Char | Str String | PStr String
  deriving (Eq, Show)

data Layouts
  = Done
  | Impossible
  | Piece !Int TextDetails Layouts -- text and its width, then the rest of the line
  | Break Layouts -- the next line's indentation is counted from the current column
  | Indent !Int Layouts
  | Choice Layouts Layouts -- the first has the longer first line

indent :: Int -> Layouts -> Layouts
indent !by layouts = case layouts of
  Indent more rest -> indent (by + more) rest
  Done -> Done
  Impossible -> Impossible
  _ -> if by == 0 then layouts else Indent by layouts

-- Continues the current line, where indentation means nothing.
continue :: Bool -> Layouts -> Layouts
continue spaced layouts = case layouts of
  Done -> Done
  Indent _ rest -> continue spaced rest
  _ -> if spaced then Piece 1 (Chr ' ') layouts else layouts

beside :: Bool -> Layouts -> Layouts -> Layouts
beside spaced left right = case left of
  Done -> right
  Impossible -> Impossible
  Piece width text rest -> Piece width text $ case rest of
    Done -> continue spaced right
    _ -> beside spaced rest right
  Break rest -> Break (beside spaced rest right)
  Indent by rest -> Indent by $! beside spaced rest right
  Choice wide narrow -> Choice (beside spaced wide right) (beside spaced narrow right)

-- Puts `lower`, moved right by `shift`, under `upper`. Unless `apart`, it may start on the last
-- line of `upper` if that ends before it begins.
above :: Bool -> Layouts -> Int -> Layouts -> Layouts
above apart upper !shift lower = case upper of
  Done -> indent shift lower
  Impossible -> Impossible
  Piece width text rest -> Piece width text $ case rest of
    Done -> nextLine apart (shift - width) lower
    _ -> above apart rest (shift - width) lower
  Break rest -> Break (above apart rest shift lower)
  Indent by rest -> Indent by (above apart rest (shift - by) lower)
  Choice wide narrow -> Choice (above apart wide shift lower) (above apart narrow shift lower)

nextLine :: Bool -> Int -> Layouts -> Layouts
nextLine apart !shift lower = case lower of
  Done -> Done
  Indent by rest -> nextLine apart (shift + by) rest
  _ | shift > 0 && not apart -> Piece shift (Str (replicate shift ' ')) lower
    | otherwise -> Break (indent shift lower)

singleLine :: Layouts -> Layouts
singleLine layouts = case layouts of
  Piece width text rest -> Piece width text (singleLine rest)
  Break _ -> Impossible
  Indent by rest -> Indent by (singleLine rest)
  Choice wide _ -> singleLine wide
  _ -> layouts

-- Items go all on one line or each on its own; or they fill lines like the words of a paragraph.
data Flow = AllOrNone | Paragraph

arrange :: Flow -> Bool -> [Layouts] -> Layouts
arrange flow spaced = items
  where
    items [] = Done
    items (first : others) = start first 0 others

    -- Follows the first item to its end, keeping the distance back to where it began.
    start current !shift others = case current of
      Done -> indent shift (items others)
      Impossible -> Impossible
      Piece width text rest -> Piece width text (midLine rest (shift - width) others)
      Break rest -> Break (above False rest shift (below others))
      Indent by rest -> Indent by (start rest (shift - by) others)
      Choice wide narrow ->
        Choice (start wide shift others) (above False narrow shift (below others))

    midLine current !shift others = case current of
      Indent _ rest -> midLine rest shift others
      Done -> afterFirst shift others
      _ -> start current shift others

    afterFirst shift others = case (flow, others) of
      (AllOrNone, _) -> orElse (singleLine (continue spaced (foldr (beside spaced) Done others)))
      (Paragraph, []) -> Done
      (Paragraph, Done : later) -> afterFirst shift later
      (Paragraph, next : later) ->
        orElse (continue spaced (start (flush (singleLine next)) (shift - fromEnum spaced) later))
      where
        orElse Done = Done
        orElse sameLine = Choice sameLine (nextLine False shift (below others))

    flush (Indent _ rest) = rest
    flush layouts = layouts

    below others = case flow of
      AllOrNone -> foldr (\upper lower -> above False upper 0 lower) Done others
      Paragraph -> items others

-- Resolves every choice, given the room on a line and the most text that a line should hold.
choose :: Int -> Int -> Layouts -> Layouts
choose lineLength ribbon = go lineLength 0
  where
    -- `used` is the width of the text on this line, and `room` is counted from where that starts.
    go :: Int -> Int -> Layouts -> Layouts
    go !room !used layouts = case layouts of
      Piece width text rest -> Piece width text (onLine room (used + width) rest)
      Break rest -> Break (go (room - used) 0 rest)
      Indent by rest -> Indent by (go (room - by) 0 rest)
      Choice wide narrow -> pick (min room ribbon) (go room 0 wide) (go room 0 narrow)
      _ -> layouts
    onLine !room !used layouts = case layouts of
      Indent _ rest -> onLine room used rest
      Choice wide narrow ->
        pick (min room ribbon - used) (onLine room used wide) (onLine room used narrow)
      _ -> go room used layouts
    pick room wide narrow = if fits room wide then wide else narrow

fits :: Int -> Layouts -> Bool
fits room layouts = room >= 0 && case layouts of
  Piece width _ rest -> fits (room - width) rest
  Indent _ rest -> fits room rest
  Impossible -> False
  _ -> True

-- Resolves every choice without regard to width: to the widest layout, or to the narrowest.
firstOnly :: Bool -> Layouts -> Layouts
firstOnly widest layouts = case layouts of
  Piece width text rest -> Piece width text (firstOnly widest rest)
  Break rest -> Break (firstOnly widest rest)
  Indent by rest -> Indent by (firstOnly widest rest)
  Choice wide narrow
    | widest, preferred <- firstOnly widest wide, fits maxBound preferred -> preferred
    | otherwise -> firstOnly widest narrow
  _ -> layouts
