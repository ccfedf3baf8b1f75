module Data.Foldable
  ( Foldable (..), foldrM, foldlM, traverse_, for_, sequenceA_, asum, mapM_, forM_, sequence_, msum
  , concat, concatMap, and, or, any, all, maximumBy, minimumBy, notElem, find
  ) where

import Base
import Internal.Alternative

foldlM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldlM f start items = go start (toList items)
  where
    go total [] = return total
    go total (x : rest) = f total x >>= \next -> go next rest

foldrM :: (Foldable t, Monad m) => (a -> b -> m b) -> b -> t a -> m b
foldrM f end items = foldlM (flip f) end (reverse (toList items))

traverse_ :: (Foldable t, Applicative f) => (a -> f b) -> t a -> f ()
traverse_ f items = foldr (\x rest -> f x *> rest) (pure ()) items

for_ :: (Foldable t, Applicative f) => t a -> (a -> f b) -> f ()
for_ items f = traverse_ f items
{-# INLINE for_ #-}

forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ items f = mapM_ f items
{-# INLINE forM_ #-}

sequenceA_ :: (Foldable t, Applicative f) => t (f a) -> f ()
sequenceA_ actions = traverse_ id actions

asum :: (Foldable t, Alternative f) => t (f a) -> f a
asum choices = foldr (<|>) empty choices

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum choices = asum choices

maximumBy, minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy order items =
  bestOf (\a b -> case order a b of { GT -> a; _ -> b }) (nonEmptyItems "maximumBy"# items)
minimumBy order items =
  bestOf (\a b -> case order a b of { GT -> b; _ -> a }) (nonEmptyItems "minimumBy"# items)

bestOf :: (a -> a -> a) -> [a] -> a
bestOf better xs = listFoldl' better (head xs) (tail xs)

find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find wanted items = foldr (\x rest -> if wanted x then Just x else rest) Nothing items
