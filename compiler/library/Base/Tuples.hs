-- Eq, Ord, Show, Read and Bounded for the unit and for tuples.

instance Eq () where
  () == () = True

instance Ord () where
  compare () () = EQ

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Show () where
  showsPrec _ () = showString "()"

instance Read () where
  readsPrec _ = runReader (tupleOf (pure ()))

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (a', b', c') = a == a' && b == b' && c == c'

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (a', b', c', d') = a == a' && b == b' && c == c' && d == d'

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (a', b', c', d', e') =
    a == a' && b == b' && c == c' && d == d' && e == e'

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (a', b', c', d', e', f') =
    a == a' && b == b' && c == c' && d == d' && e == e' && f == f'

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) == (a', b', c', d', e', f', g') =
    a == a' && b == b' && c == c' && d == d' && e == e' && f == f' && g == g'

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a, b) (a', b') =
    compare a a' `thenCompare` compare b b'

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  compare (a, b, c) (a', b', c') =
    compare a a' `thenCompare` compare b b' `thenCompare` compare c c'

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  compare (a, b, c, d) (a', b', c', d') =
    compare a a' `thenCompare` compare (b, c, d) (b', c', d')

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  compare (a, b, c, d, e) (a', b', c', d', e') =
    compare a a' `thenCompare` compare (b, c, d, e) (b', c', d', e')

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f) where
  compare (a, b, c, d, e, f) (a', b', c', d', e', f') =
    compare a a' `thenCompare` compare (b, c, d, e, f) (b', c', d', e', f')

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g) where
  compare (a, b, c, d, e, f, g) (a', b', c', d', e', f', g') =
    compare a a' `thenCompare` compare (b, c, d, e, f, g) (b', c', d', e', f', g')

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

showsTuple :: ShowS -> ShowS
showsTuple components rest = '(' : components (')' : rest)

infixr 9 `beforeComma`

beforeComma :: Show a => a -> ShowS -> ShowS
beforeComma x others rest = shows x (',' : others rest)

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = showsTuple $
    a `beforeComma` shows b

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = showsTuple $
    a `beforeComma` b `beforeComma` shows c

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showsTuple $
    a `beforeComma` b `beforeComma` c `beforeComma` shows d

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) = showsTuple $
    a `beforeComma` b `beforeComma` c `beforeComma` d `beforeComma`
      shows e

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) = showsTuple $
    a `beforeComma` b `beforeComma` c `beforeComma` d `beforeComma`
      e `beforeComma` shows f

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g)
  => Show (a, b, c, d, e, f, g) where
  showsPrec _ (a, b, c, d, e, f, g) = showsTuple $
    a `beforeComma` b `beforeComma` c `beforeComma` d `beforeComma`
      e `beforeComma` f `beforeComma` shows g

tupleOf :: Reader a -> Reader a
tupleOf components = parenthesised (punctuation '(' *> components <* punctuation ')')

afterComma :: Read a => Reader a
afterComma = punctuation ',' *> readerAt 0

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = runReader $ tupleOf $
    (,) <$> readerAt 0 <*> afterComma

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = runReader $ tupleOf $
    (,,) <$> readerAt 0 <*> afterComma <*> afterComma

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = runReader $ tupleOf $
    (,,,) <$> readerAt 0 <*> afterComma <*> afterComma <*> afterComma

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = runReader $ tupleOf $
    (,,,,) <$> readerAt 0 <*> afterComma <*> afterComma <*> afterComma <*> afterComma
