-- Eq, Ord and Show for tuples of eight to fifteen, each by way of a pair of narrower ones.

halves8
  :: (a, b, c, d, e, f, g, h)
  -> ((a, b, c, d), (e, f, g, h))
halves8 (a, b, c, d, e, f, g, h) =
  ((a, b, c, d), (e, f, g, h))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h)
  => Eq (a, b, c, d, e, f, g, h) where
  x == y = halves8 x == halves8 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h)
  => Ord (a, b, c, d, e, f, g, h) where
  compare x y = compare (halves8 x) (halves8 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h)
  => Show (a, b, c, d, e, f, g, h) where
  showsPrec _ x = showsHalves (halves8 x)

halves9
  :: (a, b, c, d, e, f, g, h, i)
  -> ((a, b, c, d, e), (f, g, h, i))
halves9 (a, b, c, d, e, f, g, h, i) =
  ((a, b, c, d, e), (f, g, h, i))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i)
  => Eq (a, b, c, d, e, f, g, h, i) where
  x == y = halves9 x == halves9 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i)
  => Ord (a, b, c, d, e, f, g, h, i) where
  compare x y = compare (halves9 x) (halves9 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i)
  => Show (a, b, c, d, e, f, g, h, i) where
  showsPrec _ x = showsHalves (halves9 x)

halves10
  :: (a, b, c, d, e, f, g, h, i, j)
  -> ((a, b, c, d, e), (f, g, h, i, j))
halves10 (a, b, c, d, e, f, g, h, i, j) =
  ((a, b, c, d, e), (f, g, h, i, j))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j)
  => Eq (a, b, c, d, e, f, g, h, i, j) where
  x == y = halves10 x == halves10 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j)
  => Ord (a, b, c, d, e, f, g, h, i, j) where
  compare x y = compare (halves10 x) (halves10 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j)
  => Show (a, b, c, d, e, f, g, h, i, j) where
  showsPrec _ x = showsHalves (halves10 x)

halves11
  :: (a, b, c, d, e, f, g, h, i, j, k)
  -> ((a, b, c, d, e, f), (g, h, i, j, k))
halves11 (a, b, c, d, e, f, g, h, i, j, k) =
  ((a, b, c, d, e, f), (g, h, i, j, k))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k)
  => Eq (a, b, c, d, e, f, g, h, i, j, k) where
  x == y = halves11 x == halves11 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k)
  => Ord (a, b, c, d, e, f, g, h, i, j, k) where
  compare x y = compare (halves11 x) (halves11 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
  Show k)
  => Show (a, b, c, d, e, f, g, h, i, j, k) where
  showsPrec _ x = showsHalves (halves11 x)

halves12
  :: (a, b, c, d, e, f, g, h, i, j, k, l)
  -> ((a, b, c, d, e, f), (g, h, i, j, k, l))
halves12 (a, b, c, d, e, f, g, h, i, j, k, l) =
  ((a, b, c, d, e, f), (g, h, i, j, k, l))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l) where
  x == y = halves12 x == halves12 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l) where
  compare x y = compare (halves12 x) (halves12 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
  Show k, Show l)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l) where
  showsPrec _ x = showsHalves (halves12 x)

halves13
  :: (a, b, c, d, e, f, g, h, i, j, k, l, m)
  -> ((a, b, c, d, e, f, g), (h, i, j, k, l, m))
halves13 (a, b, c, d, e, f, g, h, i, j, k, l, m) =
  ((a, b, c, d, e, f, g), (h, i, j, k, l, m))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  x == y = halves13 x == halves13 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l,
  Ord m)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  compare x y = compare (halves13 x) (halves13 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
  Show k, Show l, Show m)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m) where
  showsPrec _ x = showsHalves (halves13 x)

halves14
  :: (a, b, c, d, e, f, g, h, i, j, k, l, m, n)
  -> ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n))
halves14 (a, b, c, d, e, f, g, h, i, j, k, l, m, n) =
  ((a, b, c, d, e, f, g), (h, i, j, k, l, m, n))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  x == y = halves14 x == halves14 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l,
  Ord m, Ord n)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  compare x y = compare (halves14 x) (halves14 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
  Show k, Show l, Show m, Show n)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n) where
  showsPrec _ x = showsHalves (halves14 x)

halves15
  :: (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
  -> ((a, b, c, d, e, f, g, h), (i, j, k, l, m, n, o))
halves15 (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) =
  ((a, b, c, d, e, f, g, h), (i, j, k, l, m, n, o))

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g, Eq h, Eq i, Eq j, Eq k, Eq l, Eq m, Eq n,
  Eq o)
  => Eq (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  x == y = halves15 x == halves15 y

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g, Ord h, Ord i, Ord j, Ord k, Ord l,
  Ord m, Ord n, Ord o)
  => Ord (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  compare x y = compare (halves15 x) (halves15 y)

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g, Show h, Show i, Show j,
  Show k, Show l, Show m, Show n, Show o)
  => Show (a, b, c, d, e, f, g, h, i, j, k, l, m, n, o) where
  showsPrec _ x = showsHalves (halves15 x)

showsHalves :: (Show a, Show b) => (a, b) -> ShowS
showsHalves (front, back) rest = init (show front) ++ ',' : tail (shows back rest)
