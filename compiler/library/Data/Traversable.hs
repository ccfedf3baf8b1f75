module Data.Traversable
  ( Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault
  ) where

import Base

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for items f = traverse f items

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM items f = mapM f items

-- State that passes through a traversal from left to right, or from right to left.
newtype Rightwards s a = Rightwards {rightwards :: s -> (s, a)}

newtype Leftwards s a = Leftwards {leftwards :: s -> (s, a)}

instance Functor (Rightwards s) where
  fmap f (Rightwards step) = Rightwards (\s -> let (t, x) = step s in (t, f x))

instance Applicative (Rightwards s) where
  pure x = Rightwards (\s -> (s, x))
  liftA2 f (Rightwards first) (Rightwards second) = Rightwards (inTurn f first second)

instance Functor (Leftwards s) where
  fmap f (Leftwards step) = Leftwards (rightwards (fmap f (Rightwards step)))

instance Applicative (Leftwards s) where
  pure x = Leftwards (\s -> (s, x))
  liftA2 f (Leftwards first) (Leftwards second) = Leftwards (inTurn (flip f) second first)

inTurn :: (a -> b -> c) -> (s -> (s, a)) -> (s -> (s, b)) -> s -> (s, c)
inTurn f first second s = let { (t, x) = first s; (u, y) = second t } in (u, f x y)
{-# INLINE inTurn #-}

mapAccumL, mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f start items = rightwards (traverse (\x -> Rightwards (\s -> f s x)) items) start
mapAccumR f end items = leftwards (traverse (\x -> Leftwards (\s -> f s x)) items) end

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f items = traverse (\x () -> f x) items ()

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f items = fst (traverse (\x -> (f x, ())) items)
