-- What cells hold, and the meaning of operators and functions.
module Value (Value (..), display, evaluate) where

import Formula
import Numeric (showFFloat)

data Value = Vacant | Number !Double | Words String | Fault String deriving (Eq, Ord)

display :: Value -> String
display Vacant = ""
display (Number x)
  | x == fromInteger (round x) = show (round x :: Integer)
  | otherwise = showFFloat (Just 3) x ""
display (Words s) = s
display (Fault reason) = '#' : reason

numeric :: Value -> Either String Double
numeric Vacant = Right 0
numeric (Number x) = Right x
numeric (Words _) = Left "VALUE"
numeric (Fault reason) = Left reason

result :: Either String Double -> Value
result = either Fault Number

divide :: Double -> Double -> Either String Double
divide _ 0 = Left "DIV/0"
divide x y = Right (x / y)

operate :: Char -> Value -> Value -> Value
operate _ fault@(Fault _) _ = fault
operate _ _ fault@(Fault _) = fault
operate '&' a b = Words (display a ++ display b)
operate op a b
  | Just wanted <- lookup op [('<', LT), ('=', EQ), ('>', GT)] = Number (if compare a b == wanted then 1 else 0)
  | otherwise = result $ do
      x <- numeric a
      y <- numeric b
      case op of
        '+' -> Right (x + y)
        '-' -> Right (x - y)
        '*' -> Right (x * y)
        _ -> divide x y

evaluate :: (Address -> Value) -> Formula -> Value
evaluate look = single
  where
    single formula = case formula of
      Numeral x -> Number x
      Quoted s -> Words s
      Reference address -> look address
      Block _ _ -> Fault "VALUE"
      Infix op a b -> operate op (single a) (single b)
      Function name arguments -> call name arguments
    several (Block from to) = map look (cellsIn from to)
    several formula = [single formula]
    call "IF" [test, yes, no] = either Fault (\x -> single (if x /= 0 then yes else no)) (numeric (single test))
    call "IFERROR" [attempt, fallback] = case single attempt of
      Fault _ -> single fallback
      value -> value
    call "ROUND" [x] = result (fromInteger . round <$> numeric (single x))
    call "SUMIF" [keys, wanted, amounts] =
      result (sum <$> sequence [numeric x | let key = single wanted, (k, x) <- zip (several keys) (several amounts), k == key])
    call name arguments = result (mapM numeric (concatMap several arguments) >>= aggregate name)

aggregate :: String -> [Double] -> Either String Double
aggregate "SUM" xs = Right (sum xs)
aggregate "AVERAGE" xs = divide (sum xs) (fromIntegral (length xs))
aggregate "MAX" xs@(_ : _) = Right (maximum xs)
aggregate "MIN" xs@(_ : _) = Right (minimum xs)
aggregate _ _ = Left "NAME"
