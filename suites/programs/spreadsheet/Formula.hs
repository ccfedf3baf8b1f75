-- Formulas, read by a list-of-successes parser.
module Formula (Address, Formula (..), parseFormula, cellsIn, precedents) where

import Data.Char (isDigit, isSpace, isUpper)
import Data.Ix (range)
import Data.Maybe (listToMaybe)

type Address = (Char, Int)

data Formula
  = Numeral Double
  | Quoted String
  | Reference Address
  | Block Address Address
  | Infix Char Formula Formula
  | Function String [Formula]

cellsIn :: Address -> Address -> [Address]
cellsIn = curry range

precedents :: Formula -> [Address]
precedents (Reference address) = [address]
precedents (Block from to) = cellsIn from to
precedents (Infix _ a b) = precedents a ++ precedents b
precedents (Function _ arguments) = concatMap precedents arguments
precedents _ = []

parseFormula :: String -> Maybe Formula
parseFormula source = listToMaybe [formula | (formula, rest) <- comparison source, all isSpace rest]

symbol :: String -> ReadS Char
symbol options input = [(c, rest) | c : rest <- [dropWhile isSpace input], c `elem` options]

comparison :: ReadS Formula
comparison = foldr chain factor ["<>=", "&", "+-", "*/"]
  where
    chain operators operand input = operand input >>= more
      where
        more (left, rest) = case symbol operators rest of
          [] -> [(left, rest)]
          found -> [result | (op, after) <- found, (right, end) <- operand after, result <- more (Infix op left right, end)]

factor :: ReadS Formula
factor input = case dropWhile isSpace input of
  '(' : rest -> [(f, end) | (f, after) <- comparison rest, (_, end) <- symbol ")" after]
  '-' : rest -> [(Infix '-' (Numeral 0) f, end) | (f, end) <- factor rest]
  '"' : rest -> [(Quoted s, end) | (s, '"' : end) <- [break (== '"') rest]]
  text
    | (name@(_ : _), '(' : rest) <- span isUpper text -> [(Function name fs, end) | (fs, end) <- arguments rest]
    | [(from, ':' : rest)] <- address text -> [(Block from to, end) | (to, end) <- address rest]
    | otherwise -> [(Reference a, end) | (a, end) <- address text] ++ numeral text
  where
    arguments text = do
      (f, after) <- comparison text
      (mark, rest) <- symbol ",)" after
      if mark == ')' then [([f], rest)] else [(f : fs, end) | (fs, end) <- arguments rest]
    address text = [((c, read ds), end) | c : rest <- [text], isUpper c, (ds@(_ : _), end) <- [span isDigit rest]]
    numeral text = [(Numeral x, end) | let (ds, end) = span (\c -> isDigit c || c == '.') text, (x, "") <- reads ds]
