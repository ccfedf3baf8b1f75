-- Decides random formulas, graph colourings and a pigeonhole problem with a clause-learning SAT solver.
module Main (main) where

import Data.List (foldl')
import Problems
import Solver
import System.Environment (getArgs)
import Text.Printf (printf)

data Score = Score {satisfiable :: !Int, refuted :: !Int, effort :: !Statistics}

-- A model is checked against the formula before it is believed.
attempt :: Score -> Formula -> Score
attempt score formula = case solve formula of
  (Nothing, statistics) -> score {refuted = refuted score + 1, effort = effort score <> statistics}
  (Just model, statistics)
    | all (any model) (clauses formula) -> score {satisfiable = satisfiable score + 1, effort = effort score <> statistics}
    | otherwise -> error "the solver's model falsifies a clause"

report :: String -> [Formula] -> IO ()
report name formulas =
  printf "%-10s %3d sat %3d unsat, %d decisions, %d conflicts, %d restarts\n" name (satisfiable score) (refuted score)
    (decisions work) (conflicts work) (restarts work)
  where
    score = foldl' attempt (Score 0 0 mempty) formulas
    work = effort score

main :: IO ()
main = do
  [size, instances] <- map read <$> getArgs
  report "random" (map (randomFormula size) [1 .. instances])
  report "colouring" (map (colouring 3 size) [1 .. instances])
  report "pigeonhole" [pigeonhole (min 6 (2 + size `div` 20))]
