-- Predictive parser combinators: a choice is final once it has consumed input.
module Combinators (Parser, parse, satisfy, char, string, labelled, separatedBy) where

import Control.Applicative
import Control.Monad (ap, liftM)

data Cursor = Cursor {offset :: !Int, line :: !Int, remaining :: String}

data Reply a = Success a !Cursor | Failure String !Cursor

newtype Parser a = Parser {run :: Cursor -> Reply a}

instance Functor Parser where
  fmap = liftM

instance Applicative Parser where
  pure x = Parser (Success x)
  (<*>) = ap

instance Monad Parser where
  p >>= f = Parser $ \cursor -> case run p cursor of
    Success x after -> run (f x) after
    Failure expected at -> Failure expected at

instance Alternative Parser where
  empty = Parser (Failure "something else")
  p <|> q = Parser $ \cursor -> case run p cursor of
    Failure _ at | offset at == offset cursor -> run q cursor
    reply -> reply

parse :: Parser a -> String -> Either String a
parse p input = case run p (Cursor 0 1 input) of
  Success x (Cursor _ _ []) -> Right x
  Success _ at -> complain "the end" at
  Failure expected at -> complain expected at
  where
    complain expected at = Left ("line " ++ show (line at) ++ ": expected " ++ expected ++ " at " ++ show (take 8 (remaining at)))

labelled :: String -> Parser a -> Parser a
labelled name p = p <|> Parser (Failure name)

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted = Parser $ \cursor -> case remaining cursor of
  c : rest | wanted c -> Success c (Cursor (offset cursor + 1) (line cursor + fromEnum (c == '\n')) rest)
  _ -> Failure "another character" cursor

char :: Char -> Parser Char
char c = labelled (show c) (satisfy (== c))

string :: String -> Parser String
string = traverse char

separatedBy :: Parser a -> Parser b -> Parser [a]
separatedBy item separator = (:) <$> item <*> many (separator *> item) <|> pure []
