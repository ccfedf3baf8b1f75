module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe, listToMaybe, maybeToList, catMaybes
  , mapMaybe
  ) where

import Base

isJust, isNothing :: Maybe a -> Bool
isJust option = maybe False (\_ -> True) option
isNothing option = not (isJust option)

fromJust :: Maybe a -> a
fromJust option = fromMaybe nothingThere option

nothingThere :: a
nothingThere = error "Maybe.fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback option = maybe fallback id option

listToMaybe :: [a] -> Maybe a
listToMaybe xs = listFoldr (\x _ -> Just x) Nothing xs

maybeToList :: Maybe a -> [a]
maybeToList option = toList option

catMaybes :: [Maybe a] -> [a]
catMaybes options = [x | Just x <- options]

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f xs = listFoldr (\x rest -> maybe rest (: rest) (f x)) [] xs
