module Control.Arrow (Arrow (..), ArrowChoice (..), Kleisli (..), (>>>), (<<<), returnA) where

import Base
import Internal.Category

infixr 3 ***, &&&
infixr 2 +++, |||

class Category p => Arrow p where
  arr :: (a -> b) -> p a b
  first :: p a b -> p (a, c) (b, c)
  second :: p a b -> p (c, a) (c, b)
  (***) :: p a b -> p c d -> p (a, c) (b, d)
  (&&&) :: p a b -> p a c -> p a (b, c)
  first f = f *** identity
  second g = identity *** g
  f *** g = first f >>> arr swap >>> first g >>> arr swap
  f &&& g = arr (\x -> (x, x)) >>> f *** g

swap :: (a, b) -> (b, a)
swap ~(a, b) = (b, a)

class Arrow p => ArrowChoice p where
  left :: p a b -> p (Either a c) (Either b c)
  right :: p a b -> p (Either c a) (Either c b)
  (+++) :: p a b -> p c d -> p (Either a c) (Either b d)
  (|||) :: p a c -> p b c -> p (Either a b) c
  left f = f +++ identity
  right g = identity +++ g
  f +++ g = left f >>> arr (either Right Left) >>> left g >>> arr (either Right Left)
  f ||| g = f +++ g >>> arr (either id id)

returnA :: Arrow p => p a a
returnA = identity

instance Arrow (->) where
  arr = id
  (f *** g) pair = (f (fst pair), g (snd pair))

instance ArrowChoice (->) where
  f +++ g = either (Left . f) (Right . g)
  (|||) = either

newtype Kleisli m a b = Kleisli {runKleisli :: a -> m b}

instance Monad m => Category (Kleisli m) where
  identity = Kleisli return
  Kleisli g `after` Kleisli f = Kleisli (\x -> f x >>= g)

instance Monad m => Arrow (Kleisli m) where
  arr f = Kleisli (return . f)
  first (Kleisli f) = Kleisli (\ ~(a, c) -> f a >>= \b -> return (b, c))

instance Monad m => ArrowChoice (Kleisli m) where
  Kleisli f +++ Kleisli g = Kleisli (either (fmap Left . f) (fmap Right . g))
