module Data.Functor (Functor (..), (<$>), ($>), (<&>), void) where

import Base

infixl 4 $>
infixl 1 <&>

($>) :: Functor f => f a -> b -> f b
container $> x = x <$ container

(<&>) :: Functor f => f a -> (a -> b) -> f b
container <&> f = fmap f container

void :: Functor f => f a -> f ()
void container = () <$ container
