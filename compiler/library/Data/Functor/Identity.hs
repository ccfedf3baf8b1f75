module Data.Functor.Identity (Identity (..)) where

import Base

newtype Identity a = Identity {runIdentity :: a}
  deriving (Eq, Ord, Functor, Foldable, Traversable)

instance Show a => Show (Identity a) where
  showsPrec context (Identity x) =
    showParen (context > 10) (showString "Identity " . showsPrec 11 x)

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= next = next x

instance Semigroup a => Semigroup (Identity a) where
  (<>) = liftA2 (<>)

instance Monoid a => Monoid (Identity a) where
  mempty = Identity mempty
