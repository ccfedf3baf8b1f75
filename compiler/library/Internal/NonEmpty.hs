module Internal.NonEmpty (NonEmpty (..)) where

import Base

instance Eq a => Eq (NonEmpty a) where
  a == b = toList a == toList b

instance Ord a => Ord (NonEmpty a) where
  compare a b = compare (toList a) (toList b)

instance Show a => Show (NonEmpty a) where
  showsPrec context (x :| rest) =
    showParen (context > 5) (showsPrec 6 x . showString " :| " . showsPrec 6 rest)

instance Semigroup (NonEmpty a) where
  (x :| rest) <> second = x :| rest ++ toList second

instance Functor NonEmpty where
  fmap f ~(x :| rest) = f x :| map f rest

instance Applicative NonEmpty where
  pure x = x :| []
  functions <*> arguments = functions >>= (<$> arguments)

instance Monad NonEmpty where
  ~(x :| rest) >>= next = let y :| ys = next x in y :| ys ++ concatMap (toList . next) rest

instance Foldable NonEmpty where
  foldr f end items = listFoldr f end (toList items)
  toList ~(x :| rest) = x : rest

instance Traversable NonEmpty where
  traverse f ~(x :| rest) = liftA2 (:|) (f x) (traverse f rest)
