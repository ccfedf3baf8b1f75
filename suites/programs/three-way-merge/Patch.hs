-- Hunks with context, as in a unified diff.
module Patch (Hunk, hunks, unified, applyPatch) where

import Data.Function (on)
import Data.List (groupBy, stripPrefix, tails)
import Diff

-- The lines that precede it in the old and the new file, and its edits.
data Hunk a = Hunk Int Int [Edit a]

hunks :: Int -> [Edit a] -> [Hunk a]
hunks context script = collect 0 0 (groupBy ((==) `on` fst) (zip nearChange script))
  where
    changes = replicate context False ++ map (not . isKeep) script
    nearChange = map (or . take (2 * context + 1)) (tails changes)
    collect _ _ [] = []
    collect old new (run : runs) =
      [Hunk old new edits | any fst run] ++ collect (old + length (before edits)) (new + length (after edits)) runs
      where
        edits = map snd run

unified :: Hunk String -> String
unified (Hunk old new edits) = unlines (header : map line edits)
  where
    header = "@@ -" ++ extent old (before edits) ++ " +" ++ extent new (after edits) ++ " @@"
    extent offset content = show (offset + 1) ++ "," ++ show (length content)
    line (Keep s) = ' ' : s
    line (Delete s) = '-' : s
    line (Insert s) = '+' : s

-- Fails if the file does not hold what a hunk expects.
applyPatch :: Eq a => [Hunk a] -> [a] -> Maybe [a]
applyPatch = go 0
  where
    go _ [] file = Just file
    go at (Hunk old _ edits : rest) file = do
      let (untouched, here) = splitAt (old - at) file
      remaining <- stripPrefix (before edits) here
      patched <- go (old + length (before edits)) rest remaining
      return (untouched ++ after edits ++ patched)
