-- Turns a query into relational operators over numbered columns.
module Plan (Schema, Plan (..), planQuery, outline) where

import Control.Monad (foldM)
import Data.List (elemIndex, nub, partition)
import Sql

type Schema = [(String, [String])]

data Plan
  = Scan String
  | Filter (Expr Int) Plan
  | Join [Expr Int] [Expr Int] Plan Plan
  | Group [Expr Int] [(String, Expr Int)] Plan
  | Sort [Expr Int] Plan
  | Project [Expr Int] Plan
  | Limit Int Plan

outline :: Plan -> String
outline plan = case plan of
  Scan table -> table
  Filter _ p -> step "filter" p
  Join _ _ p q -> "join(" ++ outline p ++ ", " ++ outline q ++ ")"
  Group _ _ p -> step "group" p
  Sort _ p -> step "sort" p
  Project _ p -> step "project" p
  Limit _ p -> step "limit" p
  where
    step name p = name ++ "(" ++ outline p ++ ")"

-- A plan, its columns, and the conditions that it has not yet applied.
data Partial = Partial Plan [String] [Expr String]

number :: [String] -> Expr String -> Either String (Expr Int)
number columns = traverse (\name -> maybe (Left ("no column " ++ name)) Right (elemIndex name columns))

within :: [String] -> Expr String -> Bool
within columns = all (`elem` columns)

filtered :: Partial -> Either String Partial
filtered (Partial plan columns pending) = (\tests -> Partial (foldr Filter plan tests) columns later) <$> mapM (number columns) now
  where
    (now, later) = partition (within columns) pending

scan :: Schema -> [Expr String] -> String -> Either String Partial
scan schema pending table = maybe (Left ("no table " ++ table)) (\columns -> filtered (Partial (Scan table) columns pending)) (lookup table schema)

joinWith :: Schema -> Partial -> String -> Either String Partial
joinWith schema (Partial left leftColumns pending) table = do
  Partial right rightColumns others <- scan schema pending table
  let sides (Binary "=" a b) = take 1 [(x, y) | (x, y) <- [(a, b), (b, a)], within leftColumns x, within rightColumns y]
      sides _ = []
      (leftKeys, rightKeys) = unzip (concatMap sides others)
  join <- Join <$> mapM (number leftColumns) leftKeys <*> mapM (number rightColumns) rightKeys
  filtered (Partial (join left right) (leftColumns ++ rightColumns) (filter (null . sides) others))

planQuery :: Schema -> Query -> Either String Plan
planQuery schema q = do
  first <- scan schema (conditions q) (head (sources q))
  Partial joined columns unplaced <- foldM (joinWith schema) first (tail (sources q))
  mapM_ (number columns) unplaced
  (input, resolve) <-
    if null (grouping q) && null totals
      then Right (joined, number columns)
      else do
        group <- Group <$> mapM (number columns) (grouping q) <*> mapM (traverse (number columns)) totals
        Right (group joined, grouped)
  keys <- mapM resolve (ordering q)
  outputs <- mapM resolve (selected q)
  return (maybe id Limit (limit q) (Project outputs (if null keys then input else Sort keys input)))
  where
    totals = nub (concatMap aggregates (selected q ++ ordering q))
    aggregates (Aggregate name e) = [(name, e)]
    aggregates (Binary _ a b) = aggregates a ++ aggregates b
    aggregates _ = []
    grouped e | Just i <- elemIndex e (grouping q ++ map (uncurry Aggregate) totals) = Right (Column i)
    grouped (Binary op a b) = Binary op <$> grouped a <*> grouped b
    grouped (Literal v) = Right (Literal v)
    grouped _ = Left "a column must be grouped or aggregated"
