module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..), mapM, mapM_, forM, forM_, sequence
  , sequence_, (=<<), (>=>), (<=<), forever, void, join, msum, mfilter, filterM, mapAndUnzipM
  , zipWithM, zipWithM_, foldM, foldM_, replicateM, replicateM_, guard, when, unless, liftM
  , liftM2, liftM3, liftM4, liftM5, ap, (<$!>), (<$>)
  ) where

import Base
import Data.Foldable
import Data.Functor
import Data.Traversable
import Internal.Alternative

infixr 1 >=>, <=<
infixl 4 <$!>

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
first >=> second = \x -> first x >>= second

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
second <=< first = first >=> second

(<$!>) :: Monad m => (a -> b) -> m a -> m b
f <$!> action = action >>= \x -> return $! f x

forever :: Applicative f => f a -> f b
forever action = let again = action *> again in again

join :: Monad m => m (m a) -> m a
join nested = nested >>= id

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter keep action = action >>= \x -> if keep x then return x else mzero

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM test xs = listFoldr step (pure []) xs
  where
    step x rest = liftA2 (\keep others -> if keep then x : others else others) (test x) rest

mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = fmap unzip (traverse f xs)

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f = go
  where
    go (a : as) (b : bs) = liftA2 (:) (f a b) (go as bs)
    go _ _ = pure []

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f = go
  where
    go (a : as) (b : bs) = f a b *> go as bs
    go _ _ = pure ()

foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM = foldlM

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f start items = foldlM f start items >> return ()

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM count action = go count
  where
    go left = if left <= 0 then pure [] else liftA2 (:) action (go (left - 1))

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ count action = go count
  where
    go left = if left <= 0 then pure () else action *> go (left - 1)

guard :: Alternative f => Bool -> f ()
guard condition = if condition then pure () else empty

when, unless :: Applicative f => Bool -> f () -> f ()
when condition action = if condition then action else pure ()
unless condition action = if condition then pure () else action

liftM :: Monad m => (a -> r) -> m a -> m r
liftM f action = action >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> r) -> m a -> m b -> m r
liftM2 f ma mb = ma >>= \a -> liftM (f a) mb

liftM3 :: Monad m => (a -> b -> c -> r) -> m a -> m b -> m c -> m r
liftM3 f ma mb mc = ma >>= \a -> liftM2 (f a) mb mc

liftM4 :: Monad m => (a -> b -> c -> d -> r) -> m a -> m b -> m c -> m d -> m r
liftM4 f ma mb mc md = ma >>= \a -> liftM3 (f a) mb mc md

liftM5 :: Monad m => (a -> b -> c -> d -> e -> r) -> m a -> m b -> m c -> m d -> m e -> m r
liftM5 f ma mb mc md me = ma >>= \a -> liftM4 (f a) mb mc md me

ap :: Monad m => m (a -> b) -> m a -> m b
ap function argument = function >>= \f -> liftM f argument
