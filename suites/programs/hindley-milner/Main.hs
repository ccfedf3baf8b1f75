-- Parses a small ML library, infers its types, then type-checks generated clients of it.
module Main (main) where

import Control.Monad.State
import Data.List (foldl')
import qualified Data.Map as Map
import Infer
import Syntax
import System.Environment (getArgs)
import System.Exit (die)

primitives :: Environment
primitives =
  Map.fromList
    [ (name, closeOver t)
    | (name, t) <-
        [ ("add", int --> int --> int)
        , ("less", int --> int --> bool)
        , ("true", bool)
        , ("false", bool)
        , ("nil", list a)
        , ("cons", a --> list a --> list a)
        , ("uncons", list a --> b --> (a --> list a --> b) --> b)
        , ("pair", a --> b --> pair a b)
        , ("first", pair a b --> a)
        , ("second", pair a b --> b)
        ]
    ]
  where
    (a, b) = (TVar 0, TVar 1)
    list t = TCon "List" [t]
    pair s t = TCon "Pair" [s, t]

choose :: Int -> State Int Int
choose n = state (\s -> let s' = (s * 22695477 + 1) `mod` 4294967296 in (s' `div` 65536 `mod` n, s'))

-- Mostly lambdas, lets and pairs, which always check, around applications, which may not.
client :: [Name] -> [Name] -> Int -> State Int Expr
client globals locals depth = do
  kind <- choose (if depth == 0 then 3 else 10)
  case kind of
    0 -> oneOf globals
    1 -> oneOf (if null locals then globals else locals)
    2 -> Apply <$> oneOf globals <*> oneOf (locals ++ take 4 globals)
    3 -> Lambda fresh <$> inner
    4 -> Lambda fresh <$> inner
    5 -> Apply . Lambda fresh <$> inner <*> same
    6 -> Apply . Apply (Var "pair") <$> same <*> same
    7 -> Apply . Apply (Var "pair") <$> same <*> same
    _ -> Let fresh <$> same <*> inner
  where
    fresh = 'v' : show (length locals)
    same = client globals locals (depth - 1)
    inner = client globals (fresh : locals) (depth - 1)
    oneOf names = Var . (names !!) <$> choose (length names)

data Tally = Tally {verdicts :: !(Map.Map String Int), typeNodes :: !Int}

record :: Tally -> Either TypeError Scheme -> Tally
record (Tally seen nodes) result = case result of
  Right (Forall _ t) -> Tally (bump "well typed") (nodes + size t)
  Left (Mismatch _ _) -> Tally (bump "mismatch") nodes
  Left (Infinite _ _) -> Tally (bump "infinite type") nodes
  Left (Unbound _) -> Tally (bump "unbound") nodes
  where
    bump verdict = let n = Map.findWithDefault 0 verdict seen + 1 in n `seq` Map.insert verdict n seen
    size (TVar _) = 1
    size (TCon _ arguments) = 1 + sum (map size arguments)

define :: Environment -> (Name, Expr) -> IO Environment
define environment (name, body) = case typeOf environment (Let name body (Var name)) of
  Left problem -> environment <$ putStrLn (name ++ " is rejected: " ++ show problem)
  Right scheme -> Map.insert name scheme environment <$ putStrLn (name ++ " : " ++ show scheme)

main :: IO ()
main = do
  [count] <- map read <$> getArgs
  definitions <- getContents >>= either die return . parseProgram
  environment <- foldM define primitives definitions
  let clients = [evalState (client (Map.keys environment) [] 7) (seed * 7919) | seed <- [1 .. count]]
      tally = foldl' record (Tally Map.empty 0) (map (typeOf environment) clients)
  mapM_ (\(verdict, n) -> putStrLn (verdict ++ ": " ++ show n)) (Map.toList (verdicts tally))
  putStrLn ("type nodes: " ++ show (typeNodes tally))
