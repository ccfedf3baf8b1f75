-- Combines two edit scripts of the same base.
module Merge (Region (..), merge, markConflicts) where

import Diff

data Region a = Agreed [a] | Conflict [a] [a]

merge :: Eq a => [Edit a] -> [Edit a] -> [Region a]
merge [] [] = []
merge (Keep x : ours) (Keep _ : theirs) = Agreed [x] : merge ours theirs
merge ours theirs = resolve left right : merge ours' theirs'
  where
    ((left, ours'), (right, theirs')) = unstable [] [] ours theirs

-- Takes edits from both sides until they next keep the same line of the base.
unstable :: [Edit a] -> [Edit a] -> [Edit a] -> [Edit a] -> (([Edit a], [Edit a]), ([Edit a], [Edit a]))
unstable left right ours theirs = case (ours, theirs) of
  (e@(Insert _) : rest, _) -> unstable (e : left) right rest theirs
  (_, e@(Insert _) : rest) -> unstable left (e : right) ours rest
  (a : as, b : bs) | not (isKeep a && isKeep b) -> unstable (a : left) (b : right) as bs
  _ -> ((reverse left, ours), (reverse right, theirs))

resolve :: Eq a => [Edit a] -> [Edit a] -> Region a
resolve ours theirs
  | all isKeep ours = Agreed (after theirs)
  | all isKeep theirs || after ours == after theirs = Agreed (after ours)
  | otherwise = Conflict (after ours) (after theirs)

markConflicts :: [Region String] -> [String]
markConflicts = concatMap render
  where
    render (Agreed content) = content
    render (Conflict ours theirs) = ["<<< ours"] ++ ours ++ ["==="] ++ theirs ++ [">>> theirs"]
