module Control.Applicative
  ( Applicative (..), Alternative (..), Const (..), ZipList (..), (<$>), (<$), (<**>), liftA, liftA3
  , optional
  ) where

import Base
import Data.Functor.Const
import Internal.Alternative

infixl 4 <**>

newtype ZipList a = ZipList {getZipList :: [a]}
  deriving (Eq, Ord, Show, Functor, Foldable, Traversable)

instance Applicative ZipList where
  pure x = ZipList (repeat x)
  liftA2 f (ZipList xs) (ZipList ys) = ZipList (zipWith f xs ys)

(<**>) :: Applicative f => f a -> f (a -> b) -> f b
argument <**> function = liftA2 (\x f -> f x) argument function

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f action = pure f <*> action

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f first second third = liftA2 f first second <*> third

optional :: Alternative f => f a -> f (Maybe a)
optional action = fmap Just action <|> pure Nothing
