-- Diffs revisions of generated source files by two algorithms, applies the patches, and merges diverging branches.
module Main (main) where

import Data.List (foldl')
import Diff
import Merge
import Patch
import System.Environment (getArgs)

dice :: Int -> [Int]
dice = map (`div` 16) . drop 2 . iterate (\s -> s * 742938285 `mod` 2147483647)

-- As in real code, many lines are unique and a few are everywhere.
sourceLine :: Int -> String
sourceLine r = case r `mod` 8 of
  0 -> "}"
  1 -> ""
  2 -> "  return " ++ variable 8 ++ ";"
  3 -> "if (" ++ variable 8 ++ " < " ++ show (r `mod` 991) ++ ") {"
  _ -> "  " ++ variable 8 ++ " = " ++ variable 64 ++ " + " ++ show (r `mod` 9973) ++ ";"
  where
    variable k = words "count total index limit width depth offset" !! (r `div` k `mod` 7)

-- Inserts, deletes, rewrites and moves a few runs of lines.
revise :: [Int] -> [String] -> [String]
revise (gap : kind : size : rest) file@(_ : _) = kept ++ case kind `mod` 4 of
  0 -> fresh ++ continue after
  1 -> continue (drop n after)
  2 -> fresh ++ continue (drop n after)
  _ -> let (moved, others) = splitAt n after in take 5 others ++ moved ++ continue (drop 5 others)
  where
    (kept, after) = splitAt (3 + gap `mod` 45) file
    n = 1 + size `mod` 4
    fresh = map sourceLine (take n rest)
    continue = revise (drop n rest)
revise _ file = file

data Totals = Totals
  { myersEdits :: !Int
  , patienceEdits :: !Int
  , hunkCount :: !Int
  , patchesRight :: !Int
  , mergedLines :: !Int
  , conflictCount :: !Int
  }
  deriving (Show)

revisions :: Int -> Int -> ([String], [String], [String])
revisions size n = (base, revise (dice (3 * n + 1)) base, revise (dice (3 * n + 2)) base)
  where
    base = map sourceLine (take size (dice (3 * n)))

compareAll :: Totals -> ([String], [String], [String]) -> Totals
compareAll totals (base, ours, theirs) =
  Totals
    { myersEdits = myersEdits totals + distance shortest
    , patienceEdits = patienceEdits totals + distance anchored
    , hunkCount = hunkCount totals + length (hunks 2 shortest)
    , patchesRight = patchesRight totals + length [() | s <- [shortest, anchored], applyPatch (hunks 2 s) base == Just ours]
    , mergedLines = mergedLines totals + length (markConflicts regions)
    , conflictCount = conflictCount totals + length [() | Conflict _ _ <- regions]
    }
  where
    shortest = myers base ours
    anchored = patience base ours
    regions = merge anchored (patience base theirs)

main :: IO ()
main = do
  [size, files] <- map read <$> getArgs
  let (base, ours, _) = revisions size files
  putStr (concatMap unified (take 1 (hunks 2 (myers base ours))))
  print (foldl' compareAll (Totals 0 0 0 0 0 0) (map (revisions size) [1 .. files]))
