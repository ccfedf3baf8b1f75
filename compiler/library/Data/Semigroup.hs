module Data.Semigroup
  ( Semigroup (..), Min (..), Max (..), First (..), Last (..), Arg (..), Dual (..), Endo (..)
  , All (..), Any (..), Sum (..), Product (..), NonEmpty (..), mtimesDefault, stimesMonoid, cycle1
  ) where

import Base
import Data.Monoid (All (..), Any (..), Dual (..), Product (..), Sum (..))
import Internal.NonEmpty ()

newtype Min a = Min {getMin :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Min a) where
  Min a <> Min b = Min (min a b)

instance (Ord a, Bounded a) => Monoid (Min a) where
  mempty = maxBound

newtype Max a = Max {getMax :: a}
  deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)

instance Ord a => Semigroup (Max a) where
  Max a <> Max b = Max (max a b)

instance (Ord a, Bounded a) => Monoid (Max a) where
  mempty = minBound

newtype First a = First {getFirst :: a}
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

instance Semigroup (First a) where
  earlier <> _ = earlier

newtype Last a = Last {getLast :: a}
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

instance Semigroup (Last a) where
  _ <> later = later

data Arg k a = Arg k a
  deriving (Show, Read, Functor)

instance Eq k => Eq (Arg k a) where
  Arg a _ == Arg b _ = a == b

instance Ord k => Ord (Arg k a) where
  compare (Arg a _) (Arg b _) = compare a b
  max a b = if a >= b then a else b

mtimesDefault, stimesMonoid :: (Integral n, Monoid a) => n -> a -> a
mtimesDefault count x = if count == 0 then mempty else stimes count x
stimesMonoid count x = case compare count 0 of
  LT -> error "stimesMonoid: negative multiplier"
  EQ -> mempty
  GT -> powerBy mappend x (toInteger count)

cycle1 :: Semigroup a => a -> a
cycle1 x = let loop = x <> loop in loop
