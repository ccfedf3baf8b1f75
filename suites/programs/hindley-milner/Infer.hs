-- Type inference with let-polymorphism, over a triangular substitution.
module Infer (Type (..), Scheme (..), TypeError (..), Environment, (-->), int, bool, closeOver, typeOf) where

import Control.Monad.State
import qualified Data.IntMap as IntMap
import qualified Data.IntSet as IntSet
import Data.List (nub)
import qualified Data.Map as Map
import Syntax

data Type = TVar Int | TCon String [Type]

data Scheme = Forall [Int] Type

data TypeError = Unbound Name | Mismatch Type Type | Infinite Int Type

type Environment = Map.Map Name Scheme

infixr 5 -->

(-->) :: Type -> Type -> Type
argument --> result = TCon "->" [argument, result]

int, bool :: Type
int = TCon "Int" []
bool = TCon "Bool" []

instance Show Type where
  showsPrec _ (TVar v) = showChar (toEnum (fromEnum 'a' + v `mod` 26)) . (if v < 26 then id else shows (v `div` 26))
  showsPrec p (TCon "->" [a, b]) = showParen (p > 0) (showsPrec 1 a . showString " -> " . shows b)
  showsPrec _ (TCon name []) = showString name
  showsPrec p (TCon name ts) = showParen (p > 1) (foldl (\s t -> s . showChar ' ' . showsPrec 2 t) (showString name) ts)

instance Show Scheme where
  show (Forall vs t) = show (rename (zip vs (map TVar [0 ..])) t)

instance Show TypeError where
  show (Unbound name) = name ++ " is not in scope"
  show (Mismatch a b) = show a ++ " does not match " ++ show b
  show (Infinite v t) = show (TVar v) ++ " occurs in " ++ show t

variables :: Type -> [Int]
variables (TVar v) = [v]
variables (TCon _ ts) = concatMap variables ts

rename :: [(Int, Type)] -> Type -> Type
rename pairs t@(TVar v) = maybe t id (lookup v pairs)
rename pairs (TCon name ts) = TCon name (map (rename pairs) ts)

closeOver :: Type -> Scheme
closeOver t = Forall (nub (variables t)) t

data Solver = Solver {supply :: !Int, solved :: !(IntMap.IntMap Type)}

type Infer = StateT Solver (Either TypeError)

freshType :: Infer Type
freshType = state (\s -> (TVar (supply s), s {supply = supply s + 1}))

resolve :: Type -> Infer Type
resolve t@(TVar v) = gets (IntMap.lookup v . solved) >>= maybe (return t) resolve
resolve (TCon name ts) = TCon name <$> mapM resolve ts

unify :: Type -> Type -> Infer ()
unify left right = join (match <$> resolve left <*> resolve right)
  where
    match (TVar v) (TVar w) | v == w = return ()
    match (TVar v) t = bind v t
    match t (TVar v) = bind v t
    match a@(TCon m as) b@(TCon n bs)
      | m == n = zipWithM_ unify as bs
      | otherwise = lift (Left (Mismatch a b))
    bind :: Int -> Type -> Infer ()
    bind v t
      | v `elem` variables t = lift (Left (Infinite v t))
      | otherwise = modify (\s -> s {solved = IntMap.insert v t (solved s)})

-- The list holds the types of the enclosing lambdas' parameters, whose variables must stay monomorphic.
generalise :: [Type] -> Type -> Infer Scheme
generalise monomorphic t = do
  fixed <- IntSet.fromList . concatMap variables <$> mapM resolve monomorphic
  resolved <- resolve t
  return (Forall (filter (\v -> not (IntSet.member v fixed)) (nub (variables resolved))) resolved)

infer :: Environment -> [Type] -> Expr -> Infer Type
infer environment monomorphic expr = case expr of
  Number _ -> return int
  Var name -> case Map.lookup name environment of
    Nothing -> lift (Left (Unbound name))
    Just (Forall vs t) -> (\ts -> rename (zip vs ts) t) <$> mapM (const freshType) vs
  Apply function argument -> do
    functionType <- here function
    argumentType <- here argument
    result <- freshType
    result <$ unify functionType (argumentType --> result)
  Lambda name body -> do
    parameter <- freshType
    (parameter -->) <$> assuming name parameter body
  Let name value body -> do
    self <- freshType
    assuming name self value >>= unify self
    scheme <- generalise monomorphic self
    infer (Map.insert name scheme environment) monomorphic body
  If condition yes no -> do
    here condition >>= unify bool
    result <- here yes
    result <$ (here no >>= unify result)
  where
    here = infer environment monomorphic
    assuming name t = infer (Map.insert name (Forall [] t) environment) (t : monomorphic)

typeOf :: Environment -> Expr -> Either TypeError Scheme
typeOf environment expr = evalStateT (infer environment [] expr >>= generalise []) (Solver 0 IntMap.empty)
