-- Runs plans over lazy lists of rows. Expressions are compiled to closures once for each operator.
module Execute (Row, execute) where

import Data.List (foldl', sortOn)
import qualified Data.Map as Map
import Data.Maybe (fromMaybe)
import Data.Ord (Down (..))
import Plan
import Sql

type Row = [Value]

compile :: Expr Int -> Row -> Value
compile (Column i) = (!! i)
compile (Literal v) = const v
compile (Aggregate name _) = error (name ++ " is not allowed here")
compile (Binary op a b) = \row -> f (left row) (right row)
  where
    (f, left, right) = (operator op, compile a, compile b)

operator :: String -> Value -> Value -> Value
operator op = case op of
  "=" -> test (==)
  "<" -> test (<)
  ">" -> test (>)
  "and" -> test (\a b -> truthy a && truthy b)
  "or" -> test (\a b -> truthy a || truthy b)
  "+" -> arithmetic (+)
  "-" -> arithmetic (-)
  "*" -> arithmetic (*)
  _ -> arithmetic div
  where
    test holds a b = Whole (fromEnum (holds a b))
    arithmetic f (Whole a) (Whole b) = Whole (f a b)
    arithmetic _ a b = error ("cannot apply " ++ op ++ " to " ++ show a ++ " and " ++ show b)

truthy :: Value -> Bool
truthy = (/= Whole 0)

tuple :: [Expr Int] -> Row -> Row
tuple = sequence . map compile

-- What one row contributes to an aggregate, and how contributions combine.
aggregator :: (String, Expr Int) -> (Row -> Value, Value -> Value -> Value)
aggregator ("count", _) = (const (Whole 1), operator "+")
aggregator ("min", e) = (compile e, min)
aggregator ("max", e) = (compile e, max)
aggregator (_, e) = (compile e, operator "+")

execute :: [(String, [Row])] -> Plan -> [Row]
execute database = run
  where
    run (Scan table) = fromMaybe [] (lookup table database)
    run (Filter condition input) = filter (truthy . compile condition) (run input)
    run (Project outputs input) = map (tuple outputs) (run input)
    run (Sort keys input) = sortOn (Down . tuple keys) (run input)
    run (Limit n input) = take n (run input)
    run (Join leftKeys rightKeys left right) = [l ++ r | l <- run left, r <- Map.findWithDefault [] (leftKey l) index]
      where
        (leftKey, rightKey) = (tuple leftKeys, tuple rightKeys)
        index = Map.fromListWith (++) [(rightKey r, [r]) | r <- run right]
    run (Group keys totals input) = map (uncurry (++)) (Map.toList (foldl' add Map.empty (run input)))
      where
        key = tuple keys
        (contributions, combiners) = unzip (map aggregator totals)
        add groups row = foldr seq (Map.insert k updated groups) updated
          where
            k = key row
            fresh = map ($ row) contributions
            updated = maybe fresh (zipWith3 id combiners fresh) (Map.lookup k groups)
