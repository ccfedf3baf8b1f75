-- Expressions of a small ML, and their parser.
module Syntax (Name, Expr (..), parseProgram) where

import Data.Char (isAlpha, isAlphaNum, isDigit, isSpace)

type Name = String

data Expr
  = Var Name
  | Number Int
  | Apply Expr Expr
  | Lambda Name Expr
  | Let Name Expr Expr
  | If Expr Expr Expr

type Parse a = [String] -> Either String (a, [String])

tokens :: String -> [String]
tokens [] = []
tokens ('-' : '>' : rest) = "->" : tokens rest
tokens text@(c : rest)
  | isSpace c = tokens rest
  | isAlphaNum c = let (word, after) = span isAlphaNum text in word : tokens after
  | otherwise = [c] : tokens rest

isName :: String -> Bool
isName word = all isAlpha (take 1 word) && word `notElem` ["let", "in", "if", "then", "else"]

parseProgram :: String -> Either String [(Name, Expr)]
parseProgram = go . tokens
  where
    go [] = Right []
    go input = do
      (definition, rest) <- endedBy ";" binding input
      (definition :) <$> go rest

endedBy :: String -> Parse a -> Parse a
endedBy closer parser input = do
  (result, rest) <- parser input
  case rest of
    token : after | token == closer -> Right (result, after)
    _ -> Left ("expected " ++ closer ++ " before " ++ unwords (take 5 rest))

binding :: Parse (Name, Expr)
binding input = case span isName input of
  (name : parameters, "=" : rest) -> do
    (body, after) <- expression rest
    Right ((name, foldr Lambda body parameters), after)
  _ -> Left ("expected a definition at " ++ unwords (take 5 input))

expression :: Parse Expr
expression ("\\" : input) = do
  (parameters, rest) <- endedBy "->" (Right . span isName) input
  (body, after) <- expression rest
  Right (foldr Lambda body parameters, after)
expression ("let" : input) = do
  ((name, value), rest) <- endedBy "in" binding input
  (body, after) <- expression rest
  Right (Let name value body, after)
expression ("if" : input) = do
  (condition, afterCondition) <- endedBy "then" expression input
  (yes, afterYes) <- endedBy "else" expression afterCondition
  (no, after) <- expression afterYes
  Right (If condition yes no, after)
expression input = atoms input >>= applied
  where
    applied ([], rest) = Left ("expected an expression at " ++ unwords (take 5 rest))
    applied (function : arguments, rest) = Right (foldl Apply function arguments, rest)

atoms :: Parse [Expr]
atoms input = case input of
  "(" : rest -> endedBy ")" expression rest >>= more
  word : rest
    | isName word -> more (Var word, rest)
    | all isDigit word -> more (Number (read word), rest)
  _ -> Right ([], input)
  where
    more (atom, rest) = (\(others, after) -> (atom : others, after)) <$> atoms rest
