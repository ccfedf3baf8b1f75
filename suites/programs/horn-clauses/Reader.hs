-- Reads clauses and queries by operator precedence.
module Reader (Sentence (..), readProgram) where

import Control.Monad.State
import Data.Char (isAlphaNum, isDigit, isLower, isSpace, isUpper)
import Data.List (elemIndex)
import Term

-- A term with the names of its variables, in the order of their numbers.
data Sentence = Sentence [String] Term

data Input = Input {pending :: [String], named :: [String]}

type Parser = StateT Input (Either String)

scan :: String -> [String]
scan [] = []
scan text@(c : rest)
  | isSpace c = scan rest
  | c == '%' = scan (dropWhile (/= '\n') rest)
  | isWord c = run isWord
  | isOperator c = run isOperator
  | otherwise = [c] : scan rest
  where
    isWord x = isAlphaNum x || x == '_'
    isOperator = (`elem` ":?-+*/<=")
    run member = let (token, after) = span member text in token : scan after

-- Each operator's precedence, and the highest precedence of its right operand.
operators :: [(String, (Int, Int))]
operators =
  [(":-", (12, 11)), (",", (10, 10))]
    ++ [(name, (7, 6)) | name <- ["=", "<", "is"]]
    ++ [(name, (5, 4)) | name <- ["+", "-"]]
    ++ [(name, (4, 3)) | name <- ["*", "/", "mod"]]

peek, next :: Parser String
peek = gets (concat . take 1 . pending)
next = peek <* modify (\input -> input {pending = drop 1 (pending input)})

accept :: String -> Parser Bool
accept token = do
  found <- (== token) <$> peek
  found <$ when found (void next)

expect :: String -> Parser ()
expect token = do
  found <- next
  unless (found == token) (lift (Left ("expected " ++ token ++ " but found " ++ show found)))

term :: Int -> Parser Term
term limit = primary >>= extend
  where
    extend left = do
      token <- peek
      case lookup token operators of
        Just (precedence, rightLimit) | precedence <= limit -> do
          right <- next >> term rightLimit
          extend (Compound token [left, right])
        _ -> return left

arguments :: Parser [Term]
arguments = do
  first <- term 9
  more <- accept ","
  if more then (first :) <$> arguments else return [first]

primary :: Parser Term
primary = next >>= \token -> case token of
  "(" -> term 12 <* expect ")"
  "[" -> accept "]" >>= \empty -> if empty then return (atom "[]") else list
  "!" -> return (atom "!")
  "?-" -> Compound token . pure <$> term 11
  c : _
    | isDigit c -> return (Number (read token))
    | isUpper c || c == '_' -> variable token
    | isLower c -> accept "(" >>= \open -> if open then Compound token <$> arguments <* expect ")" else return (atom token)
  _ -> lift (Left ("unexpected " ++ show token))
  where
    list = do
      items <- arguments
      end <- accept "|" >>= \bar -> if bar then term 9 else return (atom "[]")
      foldr (\x xs -> Compound "." [x, xs]) end items <$ expect "]"

variable :: String -> Parser Term
variable name = state $ \input -> case elemIndex name (named input) of
  Just v | name /= "_" -> (Variable v, input)
  _ -> (Variable (length (named input)), input {named = named input ++ [name]})

readProgram :: String -> Either String [Sentence]
readProgram = go . scan
  where
    go [] = Right []
    go input = do
      (parsed, Input rest names) <- runStateT (term 12 <* expect ".") (Input input [])
      (Sentence names parsed :) <$> go rest
