-- First-order terms, bindings and unification.
module Term (Term (..), Bindings, atom, indicator, shift, walk, substitute, unify) where

import qualified Data.IntMap as IntMap
import Data.List (intercalate)

data Term = Variable !Int | Number !Int | Compound String [Term]

type Bindings = IntMap.IntMap Term

instance Show Term where
  show (Variable v) = '_' : show v
  show (Number n) = show n
  show (Compound "." [x, xs]) = "[" ++ show x ++ items xs
    where
      items (Compound "." [y, ys]) = "," ++ show y ++ items ys
      items (Compound "[]" []) = "]"
      items other = "|" ++ show other ++ "]"
  show (Compound name []) = name
  show (Compound name arguments) = name ++ "(" ++ intercalate "," (map show arguments) ++ ")"

atom :: String -> Term
atom name = Compound name []

indicator :: Term -> (String, Int)
indicator (Compound name arguments) = (name, length arguments)
indicator other = error ("not callable: " ++ show other)

-- Renames a clause apart from everything in use.
shift :: Int -> Term -> Term
shift offset (Variable v) = Variable (v + offset)
shift offset (Compound name arguments) = Compound name (map (shift offset) arguments)
shift _ number = number

walk :: Bindings -> Term -> Term
walk bindings term@(Variable v) = maybe term (walk bindings) (IntMap.lookup v bindings)
walk _ term = term

substitute :: Bindings -> Term -> Term
substitute bindings term = case walk bindings term of
  Compound name arguments -> Compound name (map (substitute bindings) arguments)
  other -> other

unify :: Term -> Term -> Bindings -> Maybe Bindings
unify left right bindings = case (walk bindings left, walk bindings right) of
  (Variable v, Variable w) | v == w -> Just bindings
  (Variable v, term) -> Just (IntMap.insert v term bindings)
  (term, Variable v) -> Just (IntMap.insert v term bindings)
  (Number m, Number n) | m == n -> Just bindings
  (Compound f xs, Compound g ys) | f == g -> pairwise xs ys bindings
  _ -> Nothing
  where
    pairwise [] [] done = Just done
    pairwise (x : xs) (y : ys) current = unify x y current >>= pairwise xs ys
    pairwise _ _ _ = Nothing
