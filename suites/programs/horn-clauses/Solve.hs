-- Depth-first resolution. The solutions that remain to be tried are a lazy list.
module Solve (Database, consult, solve) where

import qualified Data.IntMap as IntMap
import qualified Data.Map as Map
import Term

data Clause = Clause {variableCount :: Int, conclusion :: Term, premise :: Term}

newtype Database = Database (Map.Map (String, Int) [Clause])

consult :: [(Int, Term)] -> Database
consult sentences = Database (Map.fromListWith (flip (++)) [(indicator (conclusion c), [c]) | c <- map clause sentences])
  where
    clause (count, Compound ":-" [front, body]) = Clause count front body
    clause (count, fact) = Clause count fact (atom "true")

-- A goal, and the solutions that are left if it cuts.
data Goal = Goal Term [Bindings]

solve :: Database -> Int -> Term -> [Bindings]
solve (Database clauses) used query = prove [Goal query []] used IntMap.empty []
  where
    prove [] _ bindings alternatives = bindings : alternatives
    prove (Goal goal afterCut : goals) fresh bindings alternatives = case walk bindings goal of
      Compound "true" [] -> continue bindings
      Compound "!" [] -> prove goals fresh bindings afterCut
      Compound "," [a, b] -> prove (Goal a afterCut : Goal b afterCut : goals) fresh bindings alternatives
      Compound "=" [a, b] -> unifying a b
      Compound "is" [a, b] -> unifying a (Number (evaluate bindings b))
      Compound "<" [a, b] -> provided (evaluate bindings a < evaluate bindings b)
      Compound "not" [a] -> provided (null (prove [Goal a []] fresh bindings []))
      call -> foldr (attempt call) alternatives (definition call)
      where
        continue extended = prove goals fresh extended alternatives
        unifying a b = maybe alternatives continue (unify a b bindings)
        provided condition = if condition then continue bindings else alternatives
        attempt call c others = case unify (shift fresh (conclusion c)) call bindings of
          Nothing -> others
          Just extended -> prove (Goal (shift fresh (premise c)) alternatives : goals) (fresh + variableCount c) extended others
    definition call = Map.findWithDefault (error ("unknown predicate in " ++ show call)) (indicator call) clauses

evaluate :: Bindings -> Term -> Int
evaluate bindings expression = case walk bindings expression of
  Number n -> n
  Compound name [a, b] | Just operation <- lookup name arithmetic -> operation (evaluate bindings a) (evaluate bindings b)
  other -> error ("not a number: " ++ show other)
  where
    arithmetic = [("+", (+)), ("-", (-)), ("*", (*)), ("/", div), ("mod", mod)]
