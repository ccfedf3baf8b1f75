-- Conflict-driven search with watched literals, activity ordering, saved phases and restarts.
-- The assignment is persistent, so backjumping is returning to an earlier one.
module Solver (Statistics (..), solve) where

import Data.IntMap (IntMap)
import qualified Data.IntMap as IntMap
import qualified Data.IntSet as IntSet
import Data.List (foldl', sortOn)
import Problems

data Statistics = Statistics {decisions :: !Int, conflicts :: !Int, restarts :: !Int}

instance Semigroup Statistics where
  Statistics a b c <> Statistics x y z = Statistics (a + x) (b + y) (c + z)

instance Monoid Statistics where
  mempty = Statistics 0 0 0

-- The first two literals are the watched ones.
type Clause = [Literal]

data Fact = Fact {level :: !Int, reason :: Clause}

data Assignment = Assignment {facts :: !(IntMap Fact), trail :: [Literal], depth :: !Int}

-- What survives backjumping.
data Memory = Memory
  { store :: !(IntMap Clause)
  , stored :: !Int
  , watchers :: !(IntMap [Int])
  , activity :: !(IntMap Double)
  , increment :: !Double
  , phases :: !IntSet.IntSet
  , statistics :: !Statistics
  }

holds, fails :: Assignment -> Literal -> Bool
holds assignment literal = IntMap.member literal (facts assignment)
fails assignment = holds assignment . negate

assume :: Literal -> Clause -> Assignment -> Assignment
assume literal why a = a {facts = IntMap.insert literal (Fact (depth a) why) (facts a), trail = literal : trail a}

watch :: Int -> Literal -> Memory -> Memory
watch key literal memory = memory {watchers = IntMap.insertWith (++) literal [key] (watchers memory)}

addClause :: Memory -> Clause -> Memory
addClause memory clause@(a : b : _) = watch key a (watch key b memory {store = IntMap.insert key clause (store memory), stored = key + 1})
  where
    key = stored memory
addClause memory _ = memory

-- Follows the consequences of the queued literals, stopping at the first falsified clause.
propagate :: [Literal] -> Memory -> Assignment -> (Memory, Assignment, Maybe Clause)
propagate [] memory assignment = (memory, assignment, Nothing)
propagate (literal : waiting) start initial = visit (IntMap.findWithDefault [] lost (watchers start)) [] waiting start initial
  where
    lost = negate literal
    keeping keys memory = memory {watchers = IntMap.insert lost keys (watchers memory)}
    visit [] kept queue memory assignment = propagate queue (keeping kept memory) assignment
    visit (key : keys) kept queue memory assignment
      | holds assignment other = visit keys (key : kept) queue memory assignment
      | (skipped, fresh : rest) <- span (fails assignment) unwatched =
          let moved = memory {store = IntMap.insert key (other : fresh : lost : skipped ++ rest) (store memory)}
           in visit keys kept queue (watch key fresh moved) assignment
      | fails assignment other = (keeping (key : keys ++ kept) memory, assignment, Just clause)
      | otherwise = visit keys (key : kept) (other : queue) memory (assume other clause assignment)
      where
        clause = store memory IntMap.! key
        (watched, unwatched) = splitAt 2 clause
        other = sum watched - lost

-- Resolves back along the trail to the first unique implication point. Gives the literal
-- that the learnt clause asserts, and its other literals, the most recent first.
analyse :: Assignment -> Clause -> (Literal, [Literal])
analyse assignment conflict = go (trail assignment) (foldl' blame (IntSet.empty, IntSet.empty) conflict)
  where
    levelOf literal = level (facts assignment IntMap.! negate literal)
    blame (current, earlier) literal
      | levelOf literal == depth assignment = (IntSet.insert literal current, earlier)
      | levelOf literal > 0 = (current, IntSet.insert literal earlier)
      | otherwise = (current, earlier)
    go [] _ = error "analyse: the conflict does not involve the last decision"
    go (literal : older) (current, earlier)
      | not (IntSet.member (negate literal) current) = go older (current, earlier)
      | IntSet.size current == 1 = (negate literal, sortOn (negate . levelOf) (IntSet.toList earlier))
      | otherwise = go older (foldl' blame (IntSet.delete (negate literal) current, earlier) causes)
      where
        causes = filter (/= literal) (reason (facts assignment IntMap.! literal))

learn :: Assignment -> Clause -> Memory -> Memory
learn assignment clause memory =
  (addClause memory clause)
    { activity = foldl' (\m literal -> IntMap.adjust (+ increment memory) (abs literal) m) (activity memory) clause
    , increment = increment memory * 1.02
    , phases = IntSet.fromList (filter (> 0) (trail assignment))
    , statistics = statistics memory <> Statistics 0 1 0
    }

branchOn :: Memory -> Assignment -> Maybe Literal
branchOn memory assignment = case [(score, v) | (v, score) <- IntMap.toList (activity memory), open v] of
  [] -> Nothing
  candidates -> let v = snd (maximum candidates) in Just (if IntSet.member v (phases memory) then v else negate v)
  where
    open v = not (holds assignment v || fails assignment v)

-- Luby's sequence 1, 1, 2, 1, 1, 2, 4, ...
luby :: [Int]
luby = map snd (iterate next (1, 1))
  where
    next (u, v) = if u `mod` (2 * v) == v then (u + 1, 1) else (u, 2 * v)

-- Every clause must have at least two literals, all of different variables.
solve :: Formula -> (Maybe (Literal -> Bool), Statistics)
solve formula = search (scanl1 (+) (map (* 40) luby)) [] [] (foldl' addClause blank (clauses formula)) (Assignment IntMap.empty [] 0)
  where
    blank = Memory IntMap.empty 0 IntMap.empty (IntMap.fromList [(v, 0) | v <- [1 .. variableCount formula]]) 1 IntSet.empty mempty

-- The history holds the assignment as it was before each decision, the latest first.
search :: [Int] -> [Assignment] -> [Literal] -> Memory -> Assignment -> (Maybe (Literal -> Bool), Statistics)
search deadlines history queue before start = case propagate queue before start of
  (memory, assignment, Just conflict)
    | null history -> (Nothing, statistics memory)
    | otherwise ->
        let (asserted, others) = analyse assignment conflict
            target = maximum (0 : [level (facts assignment IntMap.! negate literal) | literal <- take 1 others])
            surviving = dropWhile ((> target) . depth) history
            clause = asserted : others
         in search deadlines (tail surviving) [asserted] (learn assignment clause memory) (assume asserted clause (head surviving))
  (memory, assignment, Nothing)
    | conflicts (statistics memory) >= head deadlines ->
        search (tail deadlines) [] [] (counting (Statistics 0 0 1)) (last (assignment : history))
    | otherwise -> case branchOn memory assignment of
        Nothing -> (Just (holds assignment), statistics memory)
        Just literal ->
          search deadlines (assignment : history) [literal] (counting (Statistics 1 0 0)) $
            assume literal [] assignment {depth = depth assignment + 1}
    where
      counting event = memory {statistics = statistics memory <> event}
