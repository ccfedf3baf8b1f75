-- Translation to stack code with symbolic labels, a peephole optimiser, and an assembler.
{-# LANGUAGE DeriveFunctor #-}
module Compiler (Instruction (..), compile, peephole, assemble) where

import Control.Monad.State
import Data.Array
import Data.List (elemIndex, mapAccumL, nub)
import qualified Data.Map as Map
import Language

data Instruction label
  = Push !Int
  | Load !Int
  | Store !Int
  | Increment !Int !Int
  | Operate !Operator
  | OperateWith !Operator !Int
  | Fetch
  | Deposit
  | Jump !label
  | JumpIfZero !label
  | JumpUnless !Operator !label
  | Call !label !Int
  | Reserve !Int
  | Leave
  | Output
  | Halt
  deriving (Functor)

data Label = Entry String | Fresh Int deriving (Eq, Ord)

data Line = Mark Label | Do (Instruction Label)

type Generate = StateT Int (Either String)

compile :: Int -> [Function] -> Either String [Line]
compile argumentCount functions = flip evalStateT 0 $ do
  start <- call "main" argumentCount
  code <- mapM translate functions
  return (start ++ Do Halt : concat code)
  where
    call :: String -> Int -> Generate [Line]
    call callee count
      | (callee, count) `elem` [(functionName f, length (parameters f)) | f <- functions] = return [Do (Call (Entry callee) count)]
      | otherwise = lift (Left ("no function " ++ callee ++ " takes " ++ show count ++ " arguments"))
    translate (Function title names statements) =
      emit [pure [Mark (Entry title)], op (Reserve (length slots - length names)), block statements, op (Push 0), op Leave]
      where
        slots = nub (names ++ concatMap assigned statements)
        slot v = maybe (lift (Left (v ++ " is never assigned in " ++ title))) return (elemIndex v slots)
        block = emit . map statement
        statement s = case s of
          Assign v e -> emit [value e, slot v >>= op . Store]
          Poke target e -> emit [value target, value e, op Deposit]
          Return e -> emit [value e, op Leave]
          Print e -> emit [value e, op Output]
          If test yes no -> withLabels $ \other end ->
            [value test, op (JumpIfZero other), block yes, op (Jump end), pure [Mark other], block no, pure [Mark end]]
          While test loop -> withLabels $ \top end ->
            [pure [Mark top], value test, op (JumpIfZero end), block loop, op (Jump top), pure [Mark end]]
        value e = case e of
          Constant n -> op (Push n)
          Local v -> slot v >>= op . Load
          Peek target -> emit [value target, op Fetch]
          Binary operator a b -> emit [value a, value b, op (Operate operator)]
          Invoke callee operands -> emit (map value operands ++ [call callee (length operands)])

op :: Instruction Label -> Generate [Line]
op instruction = return [Do instruction]

emit :: [Generate [Line]] -> Generate [Line]
emit = fmap concat . sequence

withLabels :: (Label -> Label -> [Generate [Line]]) -> Generate [Line]
withLabels parts = state (\n -> (n, n + 2)) >>= \n -> emit (parts (Fresh n) (Fresh (n + 1)))

assigned :: Statement -> [String]
assigned (Assign v _) = [v]
assigned (If _ yes no) = concatMap assigned (yes ++ no)
assigned (While _ loop) = concatMap assigned loop
assigned _ = []

peephole :: [Line] -> [Line]
peephole = foldr (\l rest -> rewrite (l : rest)) []
  where
    rewrite code = case code of
      Do (Push n) : Do (Operate o) : rest -> Do (OperateWith o n) : rest
      Do (Push a) : Do (OperateWith o b) : rest | b /= 0 -> rewrite (Do (Push (apply o a b)) : rest)
      Do (Load v) : Do (OperateWith Add n) : Do (Store w) : rest | v == w -> Do (Increment v n) : rest
      Do (Operate o) : Do (JumpIfZero l) : rest -> Do (JumpUnless o l) : rest
      Do (Jump l) : rest | l `elem` [m | Mark m <- takeWhile isMark rest] -> rest
      Do Leave : Do _ : rest -> rewrite (Do Leave : rest)
      Do (Reserve 0) : rest -> rest
      _ -> code
    isMark (Mark _) = True
    isMark _ = False

assemble :: [Line] -> Array Int (Instruction Int)
assemble code = listArray (0, size - 1) [fmap (addresses Map.!) instruction | Do instruction <- code]
  where
    (size, marks) = mapAccumL place 0 code
    addresses = Map.fromList (concat marks)
    place at (Mark label) = (at, [(label, at)])
    place at (Do _) = (at + 1, [])
