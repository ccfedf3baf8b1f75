module Data.List.NonEmpty
  ( NonEmpty (..), nonEmpty, fromList, toList, singleton, (<|), cons, uncons, head, tail, last, init
  , length, (!!), map, reverse, sort, sortBy, sortWith, nub, intersperse, zip, zipWith, unzip, take
  , drop, splitAt, takeWhile, dropWhile, span, break, filter, partition, group, groupBy, groupWith
  , groupAllWith, iterate, repeat, scanl, scanr
  ) where

import Base (Bool, Eq (..), Foldable, Functor (..), Int, Maybe (..), Ord, Ordering, error, (.))
import qualified Base
import Data.Function (on)
import qualified Data.List as List
import Data.Ord (comparing)
import Internal.NonEmpty

infixr 5 <|
infixl 9 !!

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x : rest) = Just (x :| rest)

fromList :: [a] -> NonEmpty a
fromList [] = error "NonEmpty.fromList: empty list"
fromList (x : rest) = x :| rest

toList, tail, init :: NonEmpty a -> [a]
toList = Base.toList
tail (_ :| rest) = rest
init = List.init . toList

singleton, repeat :: a -> NonEmpty a
singleton x = x :| []
repeat x = x :| List.repeat x

(<|), cons, intersperse :: a -> NonEmpty a -> NonEmpty a
x <| items = x :| toList items
cons = (<|)
intersperse separator = viaList (List.intersperse separator)

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| rest) = (x, nonEmpty rest)

head, last :: NonEmpty a -> a
head (x :| _) = x
last = List.last . toList

length :: NonEmpty a -> Int
length = List.length

(!!) :: NonEmpty a -> Int -> a
items !! position = toList items List.!! position

viaList :: ([a] -> [b]) -> NonEmpty a -> NonEmpty b
viaList f = fromList . f . toList

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map = fmap

reverse :: NonEmpty a -> NonEmpty a
reverse = viaList List.reverse

sort :: Ord a => NonEmpty a -> NonEmpty a
sort = viaList List.sort

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy = viaList . List.sortBy

sortWith :: Ord k => (a -> k) -> NonEmpty a -> NonEmpty a
sortWith = sortBy . comparing

nub :: Eq a => NonEmpty a -> NonEmpty a
nub = viaList List.nub

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(a :| as) ~(b :| bs) = f a b :| List.zipWith f as bs

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap Base.fst pairs, fmap Base.snd pairs)

take, drop :: Int -> NonEmpty a -> [a]
take count = List.take count . toList
drop count = List.drop count . toList

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt count = List.splitAt count . toList

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile test = List.takeWhile test . toList
dropWhile test = List.dropWhile test . toList
filter test = List.filter test . toList

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span test = List.span test . toList
break test = List.break test . toList
partition test = List.partition test . toList

group :: (Foldable t, Eq a) => t a -> [NonEmpty a]
group = groupBy (==)

groupBy :: Foldable t => (a -> a -> Bool) -> t a -> [NonEmpty a]
groupBy alike = List.map fromList . List.groupBy alike . Base.toList

groupWith :: (Foldable t, Eq k) => (a -> k) -> t a -> [NonEmpty a]
groupWith key = groupBy ((==) `on` key)

groupAllWith :: Ord k => (a -> k) -> [a] -> [NonEmpty a]
groupAllWith key = groupWith key . List.sortBy (comparing key)

iterate :: (a -> a) -> a -> NonEmpty a
iterate step = fromList . List.iterate step

scanl :: Foldable t => (b -> a -> b) -> b -> t a -> NonEmpty b
scanl f start = fromList . List.scanl f start . Base.toList

scanr :: Foldable t => (a -> b -> b) -> b -> t a -> NonEmpty b
scanr f end = fromList . List.scanr f end . Base.toList
