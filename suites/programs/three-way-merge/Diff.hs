-- Edit scripts, by Myers's greedy algorithm and by patience sorting.
module Diff (Edit (..), isKeep, distance, before, after, myers, patience) where

import Data.List (foldl', maximumBy, sort)
import qualified Data.Map as Map
import Data.Maybe (catMaybes)
import Data.Ord (comparing)

data Edit a = Keep a | Delete a | Insert a

isKeep :: Edit a -> Bool
isKeep (Keep _) = True
isKeep _ = False

distance :: [Edit a] -> Int
distance = length . filter (not . isKeep)

before, after :: [Edit a] -> [a]
before script = concat [case e of { Keep x -> [x]; Delete x -> [x]; Insert _ -> [] } | e <- script]
after script = concat [case e of { Keep x -> [x]; Insert x -> [x]; Delete _ -> [] } | e <- script]

-- The furthest point reached on one diagonal: old lines used, what is left of each file, and the script reversed.
data Front a = Front {progress :: !Int, olds :: [a], news :: [a], steps :: [Edit a]}

myers :: Eq a => [a] -> [a] -> [Edit a]
myers old new = search [Just (slide (Front 0 old new []))]
  where
    search fronts = case [f | Just f <- fronts, null (olds f), null (news f)] of
      finished : _ -> reverse (steps finished)
      [] -> search (zipWith extend (Nothing : fronts) (fronts ++ [Nothing]))
    extend below above = case catMaybes [below >>= delete, above >>= insert] of
      [] -> Nothing
      options -> Just $! slide (maximumBy (comparing progress) options)
    delete (Front n (x : xs) ys script) = Just (Front (n + 1) xs ys (Delete x : script))
    delete _ = Nothing
    insert (Front n xs (y : ys) script) = Just (Front n xs ys (Insert y : script))
    insert _ = Nothing
    slide (Front n (x : xs) (y : ys) script) | x == y = slide (Front (n + 1) xs ys (Keep x : script))
    slide front = front

-- Matches the lines that occur once in each file, and leaves the gaps to 'myers'.
patience :: Ord a => [a] -> [a] -> [Edit a]
patience old new = fill 0 0 old new (longestIncreasing anchors)
  where
    unique file = Map.mapMaybe id (Map.fromListWith (\_ _ -> Nothing) (zip file (map Just [0 ..])))
    anchors = sort (Map.elems (Map.intersectionWith (,) (unique old) (unique new)))
    fill _ _ xs ys [] = myers xs ys
    fill i j xs ys ((a, b) : rest) =
      let (gapOld, xs') = splitAt (a - i) xs
          (gapNew, ys') = splitAt (b - j) ys
       in myers gapOld gapNew ++ map Keep (take 1 xs') ++ fill (a + 1) (b + 1) (drop 1 xs') (drop 1 ys') rest

-- Each pile is filed under its top card, and holds the best chain that ends there.
longestIncreasing :: [(Int, Int)] -> [(Int, Int)]
longestIncreasing = reverse . maybe [] fst . Map.maxView . foldl' deal Map.empty
  where
    deal piles card@(_, j) = Map.insert j (card : maybe [] snd (Map.lookupLT j piles)) uncovered
      where
        uncovered = maybe piles (\(top, _) -> Map.delete top piles) (Map.lookupGT j piles)
