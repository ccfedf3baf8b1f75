module Data.Ord (Ord (..), Ordering (..), comparing, Down (..)) where

import Base

comparing :: Ord k => (a -> k) -> a -> a -> Ordering
comparing key = \a b -> compare (key a) (key b)

newtype Down a = Down {getDown :: a}
  deriving (Eq)

instance Ord a => Ord (Down a) where
  compare (Down a) (Down b) = compare b a

instance Show a => Show (Down a) where
  showsPrec context (Down x) = showParen (context > 10) (showString "Down " . showsPrec 11 x)

instance Functor Down where
  fmap f (Down x) = Down (f x)
