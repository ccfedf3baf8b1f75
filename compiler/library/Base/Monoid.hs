-- Semigroup and Monoid.

infixr 6 <>
infixr 5 :|

-- Here because `sconcat` needs it; its instances are in Internal.NonEmpty.
data NonEmpty a = a :| [a]

class Semigroup a where
  (<>) :: a -> a -> a
  sconcat :: NonEmpty a -> a
  stimes :: Integral n => n -> a -> a
  sconcat (x :| xs) = listFoldr1 (<>) (x : xs)
  stimes count x
    | count > 0 = powerBy (<>) x (toInteger count)
    | otherwise = error "stimes: positive multiplier expected"

class Semigroup a => Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mappend = (<>)
  mconcat parts = listFoldr mappend mempty parts

instance Semigroup [a] where
  (<>) = (++)
  stimes count xs
    | count < 0 = error "stimes: [], negative multiplier"
    | otherwise = concat (replicate (fromIntegral count) xs)

instance Monoid [a] where
  mempty = []

instance Semigroup Ordering where
  (<>) = thenCompare

instance Monoid Ordering where
  mempty = EQ

instance Semigroup () where
  _ <> _ = ()

instance Monoid () where
  mempty = ()

instance Semigroup a => Semigroup (Maybe a) where
  Nothing <> second = second
  first@(Just x) <> second = maybe first (\y -> Just (x <> y)) second

instance Semigroup a => Monoid (Maybe a) where
  mempty = Nothing

instance Semigroup (Either a b) where
  Left _ <> second = second
  first <> _ = first

instance Semigroup b => Semigroup (a -> b) where
  f <> g = \x -> f x <> g x

instance Monoid b => Monoid (a -> b) where
  mempty = \_ -> mempty

instance Semigroup a => Semigroup (IO a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (IO a) where
  mempty = pure mempty

instance (Semigroup a, Semigroup b) => Semigroup (a, b) where
  (a, b) <> (a', b') = (a <> a', b <> b')

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)

instance (Semigroup a, Semigroup b, Semigroup c) => Semigroup (a, b, c) where
  (a, b, c) <> (a', b', c') = (a <> a', b <> b', c <> c')

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
