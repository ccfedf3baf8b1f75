-- Two ways to choose a move. Scores are for the side to move.
{-# LANGUAGE BangPatterns #-}
module Search (Choice (..), treeSearch, tableSearch) where

import Board
import Control.Monad.State
import Data.List (sortOn)
import qualified Data.Map as Map

-- The position after the move, and the number of positions looked at.
data Choice = Choice Position Int

infinity :: Int
infinity = 1000000

outcome :: Position -> Int
outcome position = 1000 * discDifference position

data Tree = Node Position [Tree]

gameTree :: Position -> Tree
gameTree position = Node position (map gameTree (successors position))

ordered :: Tree -> Tree
ordered (Node position children) = Node position (sortOn (\(Node p _) -> placement p) (map ordered children))

data Verdict = Verdict {score :: !Int, reply :: Position, nodes :: !Int}

treeSearch :: Int -> Position -> Choice
treeSearch depth root = Choice (reply verdict) (nodes verdict)
  where
    verdict = negamax depth (negate infinity) infinity (ordered (gameTree root))

negamax :: Int -> Int -> Int -> Tree -> Verdict
negamax 0 _ _ (Node position _) = Verdict (placement position + 2 * mobility position) position 1
negamax _ _ _ (Node position []) = Verdict (outcome position) position 1
negamax depth alpha beta (Node position children) = go (Verdict alpha position 1) children
  where
    go best (child@(Node next _) : others)
      | score best < beta =
          let Verdict theirs _ cost = negamax (depth - 1) (negate beta) (negate (score best)) child
              counted = best {nodes = nodes best + cost}
           in go (if negate theirs > score best then counted {score = negate theirs, reply = next} else counted) others
    go best _ = best

-- The table holds the best reply found so far to each position, which is tried first next time.
data Table = Table {hints :: !(Map.Map Position Position), probes :: !Int}

-- Iterative deepening, with null-window searches after the first move.
tableSearch :: Int -> Position -> Choice
tableSearch depth root = Choice (hints table Map.! root) (probes table)
  where
    table = execState (mapM_ (\d -> scout d (negate infinity) infinity root) [1 .. depth]) (Table Map.empty 0)

scout :: Int -> Int -> Int -> Position -> State Table Int
scout depth alpha beta position = do
  modify (\table -> table {probes = probes table + 1})
  if depth == 0
    then return (placement position + mobility position - frontier position)
    else do
      hint <- gets (Map.lookup position . hints)
      case maybe id (\h -> (h :) . filter (/= h)) hint (successors position) of
        [] -> return (outcome position)
        first : others -> within alpha beta first >>= \value -> improve value first others
  where
    within low high next = negate <$> scout (depth - 1) (negate high) (negate low) next
    improve !best choice (next : others)
      | best < beta = do
          let bar = max alpha best
          guess <- within bar (bar + 1) next
          value <- if guess > bar && guess < beta && depth > 1 then within bar beta next else return guess
          if value > best then improve value next others else improve best choice others
    improve best choice _ = best <$ modify (\table -> table {hints = Map.insert position choice (hints table)})
