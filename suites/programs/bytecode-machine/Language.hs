-- Functions over integers and one shared memory, written [address]. Variables start at zero.
{-# LANGUAGE LambdaCase #-}
module Language (Function (..), Statement (..), Expression (..), Operator (..), apply, parseFunctions) where

import Control.Applicative
import Control.Monad.State
import Data.Char (isAlpha, isAlphaNum, isDigit)
import Data.Foldable (asum)
import Data.List (groupBy)

data Function = Function {functionName :: String, parameters :: [String], body :: [Statement]}

data Statement
  = Assign String Expression
  | Poke Expression Expression
  | If Expression [Statement] [Statement]
  | While Expression [Statement]
  | Return Expression
  | Print Expression

data Expression
  = Constant Int
  | Local String
  | Peek Expression
  | Binary Operator Expression Expression
  | Invoke String [Expression]

data Operator = Add | Subtract | Multiply | Divide | Remainder | Less | Equal deriving (Eq)

apply :: Operator -> Int -> Int -> Int
apply operator a b = case operator of
  Add -> a + b
  Subtract -> a - b
  Multiply -> a * b
  Divide -> a `quot` b
  Remainder -> a `rem` b
  Less -> fromEnum (a < b)
  Equal -> fromEnum (a == b)

type Parser = StateT [String] Maybe

parseFunctions :: String -> Either String [Function]
parseFunctions source = case runStateT (many function) (concatMap (groupBy joined) (words source)) of
  Just (functions, []) -> Right functions
  other -> Left ("syntax error in: " ++ unwords (take 6 (maybe [] snd other)))
  where
    joined a b = isAlphaNum a && isAlphaNum b || a == '=' && b == '='

token :: (String -> Bool) -> Parser String
token wanted = StateT $ \case
  t : rest | wanted t -> Just (t, rest)
  _ -> Nothing

keyword :: String -> Parser String
keyword = token . (==)

name :: Parser String
name = token (all isAlpha)

listOf :: Parser a -> Parser [a]
listOf item = keyword "(" *> (liftA2 (:) item (many (keyword "," *> item)) <|> pure []) <* keyword ")"

function :: Parser Function
function = keyword "fun" *> liftA3 Function name (listOf name) block

block :: Parser [Statement]
block = keyword "{" *> many statement <* keyword "}"

statement :: Parser Statement
statement =
  asum
    [ keyword "if" *> liftA3 If expression block (keyword "else" *> block <|> pure [])
    , keyword "while" *> liftA2 While expression block
    , keyword "return" *> fmap Return terminated
    , keyword "print" *> fmap Print terminated
    , (Assign <$> name <|> Poke <$> address) <* keyword "=" <*> terminated
    ]
  where
    terminated = expression <* keyword ";"

address :: Parser Expression
address = keyword "[" *> expression <* keyword "]"

expression :: Parser Expression
expression = foldr level operand precedence
  where
    precedence = [[("<", Less), ("==", Equal)], [("+", Add), ("-", Subtract)], [("*", Multiply), ("/", Divide), ("%", Remainder)]]
    level operators tighter = tighter >>= continue
      where
        continue left = (asum [Binary op left <$ keyword s | (s, op) <- operators] <*> tighter >>= continue) <|> pure left
    operand =
      Constant . read <$> token (all isDigit)
        <|> Peek <$> address
        <|> (name >>= \n -> Invoke n <$> listOf expression <|> pure (Local n))
        <|> (keyword "(" >> expression <* keyword ")")
