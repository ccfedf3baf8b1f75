-- The syntax of SELECT statements. Rows are ordered from the greatest key down.
{-# LANGUAGE DeriveTraversable #-}
module Sql (Value (..), Expr (..), Query (..), parseQuery) where

import Control.Monad.State
import Data.Char (isAlpha, isAlphaNum, isDigit)

data Value = Whole !Int | Label String deriving (Eq, Ord)

instance Show Value where
  show (Whole n) = show n
  show (Label s) = s

data Expr column
  = Column column
  | Literal Value
  | Binary String (Expr column) (Expr column)
  | Aggregate String (Expr column)
  deriving (Eq, Functor, Foldable, Traversable)

data Query = Query
  { selected :: [Expr String]
  , sources :: [String]
  , conditions :: [Expr String]
  , grouping :: [Expr String]
  , ordering :: [Expr String]
  , limit :: Maybe Int
  }

type Parser = StateT [String] (Either String)

lexemes :: String -> [String]
lexemes "" = []
lexemes (' ' : rest) = lexemes rest
lexemes ('\'' : rest) = let (s, end) = break (== '\'') rest in ('\'' : s) : lexemes (drop 1 end)
lexemes text@(c : rest)
  | isAlphaNum c = let (w, end) = span isAlphaNum text in w : lexemes end
  | otherwise = [c] : lexemes rest

parseQuery :: String -> Either String Query
parseQuery = evalStateT query . (++ [";"]) . lexemes

failure :: String -> Parser a
failure wanted = get >>= \rest -> lift (Left ("expected " ++ wanted ++ " before: " ++ unwords (take 4 rest)))

-- Runs the parser if the given words come next, and otherwise the fallback.
after :: [String] -> Parser a -> Parser a -> Parser a
after keywords parser fallback = do
  (front, rest) <- gets (splitAt (length keywords))
  if front == keywords then put rest >> parser else fallback

require :: String -> Parser ()
require keyword = after [keyword] (return ()) (failure keyword)

word :: (Char -> Bool) -> String -> Parser String
word starts description = get >>= \input -> case input of
  w@(c : _) : rest | starts c -> w <$ put rest
  _ -> failure description

commas :: Parser a -> Parser [a]
commas item = (:) <$> item <*> after [","] (commas item) (return [])

query :: Parser Query
query =
  Query
    <$> (require "select" >> commas expression)
    <*> (require "from" >> commas (word isAlpha "a table"))
    <*> after ["where"] (conjuncts <$> expression) (return [])
    <*> after ["group", "by"] (commas expression) (return [])
    <*> after ["order", "by"] (commas expression) (return [])
    <*> after ["limit"] (Just . read <$> word isDigit "a number") (return Nothing)
    <* require ";"
  where
    conjuncts (Binary "and" a b) = conjuncts a ++ conjuncts b
    conjuncts e = [e]

expression :: Parser (Expr String)
expression = foldr tier simple [["or"], ["and"], ["=", "<", ">"], ["+", "-"], ["*", "/"]]
  where
    tier operators operand = operand >>= rest
      where
        rest left = foldr (\op -> after [op] (operand >>= rest . Binary op left)) (return left) operators
    closed = expression <* require ")"
    simple = after ["("] closed (word (\c -> isAlphaNum c || c == '\'') "a value" >>= classify)
    classify ('\'' : s) = return (Literal (Label s))
    classify w
      | all isDigit w = return (Literal (Whole (read w)))
      | w `elem` ["count", "sum", "min", "max"] = require "(" >> Aggregate w <$> closed
      | otherwise = return (Column w)
