module Data.Functor.Const (Const (..)) where

import Base

newtype Const a b = Const {getConst :: a}

instance Eq a => Eq (Const a b) where
  Const a == Const b = a == b

instance Ord a => Ord (Const a b) where
  compare (Const a) (Const b) = compare a b

instance Show a => Show (Const a b) where
  showsPrec context (Const x) = showParen (context > 10) (showString "Const " . showsPrec 11 x)

instance Functor (Const a) where
  fmap _ (Const x) = Const x

instance Foldable (Const a) where
  foldr _ end _ = end

instance Traversable (Const a) where
  traverse _ (Const x) = pure (Const x)

instance Monoid a => Applicative (Const a) where
  pure _ = Const mempty
  Const a <*> Const b = Const (a <> b)
