-- Foldable and Traversable. The list instances go straight to the functions in List.hs.

infix 4 `elem`, `notElem`

-- Functions under composition, which is how `foldMap` gives `foldr`.
newtype Endo a = Endo {appEndo :: a -> a}

instance Semigroup (Endo a) where
  Endo outer <> Endo inner = Endo (outer . inner)

instance Monoid (Endo a) where
  mempty = Endo id

class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  fold items = foldMap id items
  foldMap f items = foldr (\x rest -> f x `mappend` rest) mempty items
  foldMap' f items = foldl' (\total x -> total <> f x) mempty items
  foldr f end items = appEndo (foldMap (\x -> Endo (f x)) items) end
  foldr' f end items = listFoldl' (flip f) end (reverse (toList items))
  foldl f start items = listFoldl f start (toList items)
  foldl' f start items = listFoldl' f start (toList items)
  foldr1 f items = listFoldr1 f (nonEmptyItems "foldr1"# items)
  foldl1 f items = listFoldl1 f (nonEmptyItems "foldl1"# items)
  toList items = foldr (:) [] items
  null items = foldr (\_ _ -> False) True items
  length items = foldl' (\count _ -> count + 1) 0 items
  elem x items = any (x ==) items
  maximum items = listMaximum (nonEmptyItems "maximum"# items)
  minimum items = listMinimum (nonEmptyItems "minimum"# items)
  sum items = foldl' (+) 0 items
  product items = foldl' (*) 1 items

nonEmptyItems :: Foldable t => Addr# -> t a -> [a]
nonEmptyItems caller items = case toList items of
  [] -> emptyStructure caller
  list -> list

emptyStructure :: Addr# -> a
emptyStructure caller = error (unpackOnto caller ": empty structure")

instance Foldable [] where
  foldr = listFoldr
  foldl = listFoldl
  foldl' = listFoldl'
  foldr1 = listFoldr1
  foldl1 = listFoldl1
  toList xs = xs
  null = listNull
  length = listLength
  elem = listElem
  maximum = listMaximum
  minimum = listMinimum

instance Foldable Maybe where
  foldMap f = maybe mempty f
  foldr f end = maybe end (\x -> f x end)

instance Foldable (Either e) where
  foldMap f = either (\_ -> mempty) f
  foldr f end = either (\_ -> end) (\x -> f x end)

instance Foldable ((,) w) where
  foldMap f (_, x) = f x
  foldr f end (_, x) = f x end

and :: Foldable t => t Bool -> Bool
and conditions = foldr (&&) True conditions

or :: Foldable t => t Bool -> Bool
or conditions = foldr (||) False conditions

any :: Foldable t => (a -> Bool) -> t a -> Bool
any test items = foldr (\x rest -> test x || rest) False items

all :: Foldable t => (a -> Bool) -> t a -> Bool
all test items = foldr (\x rest -> test x && rest) True items

notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x items = not (elem x items)

concat :: Foldable t => t [a] -> [a]
concat lists = listConcat (toList lists)

concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f items = listConcatMap f (toList items)

mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f items = foldr (\x rest -> f x >> rest) (return ()) items

sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ actions = foldr (>>) (return ()) actions

class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f items = sequenceA (fmap f items)
  sequenceA actions = traverse id actions
  mapM f items = traverse f items
  sequence actions = sequenceA actions

instance Traversable [] where
  traverse f xs = listFoldr (\x rest -> liftA2 (:) (f x) rest) (pure []) xs

instance Traversable Maybe where
  traverse f = maybe (pure Nothing) (\x -> fmap Just (f x))

instance Traversable (Either e) where
  traverse f = either (\e -> pure (Left e)) (\x -> fmap Right (f x))

instance Traversable ((,) w) where
  traverse f (w, x) = fmap (w,) (f x)
