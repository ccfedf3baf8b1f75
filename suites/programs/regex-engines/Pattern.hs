-- Regular expressions, their parser, and a backtracking matcher.
module Pattern (Regex (..), CharClass, anyChar, admits, parsePattern, backtrack) where

import Control.Applicative
import Data.Char (isDigit)
import Data.List (tails)
import Data.Maybe (fromMaybe, isJust)

-- Whether the class is negated, and its ranges.
data CharClass = CharClass Bool [(Char, Char)]

data Regex
  = Empty
  | Symbol CharClass
  | Sequence Regex Regex
  | Choice Regex Regex
  | Repeat Regex

anyChar :: Regex
anyChar = Symbol (CharClass True [])

admits :: CharClass -> Char -> Bool
admits (CharClass negated ranges) c = negated /= any (\(low, high) -> low <= c && c <= high) ranges

newtype Parser a = Parser {runParser :: String -> Maybe (a, String)}

instance Functor Parser where
  fmap f (Parser p) = Parser (fmap (\(x, rest) -> (f x, rest)) . p)

instance Applicative Parser where
  pure x = Parser (\input -> Just (x, input))
  Parser p <*> q = Parser (\input -> p input >>= \(f, rest) -> runParser (f <$> q) rest)

instance Alternative Parser where
  empty = Parser (const Nothing)
  Parser p <|> Parser q = Parser (\input -> p input <|> q input)

satisfy :: (Char -> Bool) -> Parser Char
satisfy wanted = Parser step
  where
    step (c : rest) | wanted c = Just (c, rest)
    step _ = Nothing

char :: Char -> Parser Char
char = satisfy . (==)

parsePattern :: String -> Either String Regex
parsePattern source = case runParser alternatives source of
  Just (regex, "") -> Right regex
  Just (_, rest) -> Left ("cannot read " ++ show rest)
  Nothing -> Left "not a pattern"

alternatives :: Parser Regex
alternatives = foldl Choice <$> branch <*> many (char '|' *> branch)
  where
    branch = foldr Sequence Empty <$> many (foldl (flip ($)) <$> unit <*> many quantifier)

quantifier :: Parser (Regex -> Regex)
quantifier =
  Repeat <$ char '*'
    <|> (\r -> Sequence r (Repeat r)) <$ char '+'
    <|> (`Choice` Empty) <$ char '?'
    <|> counted <$> (char '{' *> number) <*> optional (char ',' *> number) <* char '}'
  where
    number = read <$> some (satisfy isDigit)
    counted least most r = foldr Sequence Empty (replicate least r ++ replicate (fromMaybe least most - least) (Choice r Empty))

unit :: Parser Regex
unit =
  char '(' *> alternatives <* char ')'
    <|> anyChar <$ char '.'
    <|> Symbol <$> (char '[' *> bracketed <* char ']')
    <|> Symbol . CharClass False <$> (char '\\' *> fmap escape (satisfy (const True)))
    <|> (\c -> Symbol (CharClass False [(c, c)])) <$> satisfy (`notElem` "()[]{}|*+?\\")
  where
    bracketed = CharClass . isJust <$> optional (char '^') <*> some range
    range = (\low high -> (low, fromMaybe low high)) <$> member <*> optional (char '-' *> member)
    member = satisfy (/= ']')
    escape 'd' = [('0', '9')]
    escape 'w' = [('a', 'z'), ('A', 'Z'), ('0', '9'), ('_', '_')]
    escape c = [(c, c)]

-- Whether the pattern occurs anywhere. Positions are counted so that a repetition must advance.
backtrack :: Regex -> String -> Bool
backtrack regex = any (match regex (\_ _ -> True) 0) . tails
  where
    match :: Regex -> (Int -> String -> Bool) -> Int -> String -> Bool
    match Empty next at text = next at text
    match (Symbol set) next at (c : rest) = admits set c && next (at + 1) rest
    match (Symbol _) _ _ [] = False
    match (Sequence a b) next at text = match a (match b next) at text
    match (Choice a b) next at text = match a next at text || match b next at text
    match again@(Repeat a) next at text = match a (\to rest -> to > at && match again next to rest) at text || next at text
