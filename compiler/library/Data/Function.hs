module Data.Function (id, const, (.), flip, ($), (&), on, fix) where

import Base

infixl 1 &
infixl 0 `on`

(&) :: a -> (a -> b) -> b
x & f = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key = \a b -> combine (key a) (key b)

fix :: (a -> a) -> a
fix f = let knot = f knot in knot
