-- Round-trips records through derived Show and Read, and reformats the text with words, lines and printf.
module Main (main) where

import Data.Char (isAlpha, isDigit, ord, toUpper)
import Data.List (foldl', intercalate, isInfixOf)
import Numeric (showHex)
import System.Environment (getArgs)
import Text.Printf (printf)

data Status = Open | Shipped Int | Returned String deriving (Eq, Show, Read)

data Order = Order {number :: Int, status :: Status, price :: Double, parts :: [(Char, Maybe Integer)]}
  deriving (Eq, Show, Read)

order :: Int -> Order
order n = Order n state (fromIntegral (n * 37 `mod` 5000) / 8) [(c, quantity c) | c <- take (n `mod` 4) ['a' ..]]
  where
    state = [Open, Shipped (5 - n `mod` 11), Returned ("\"box\" " ++ showHex n "\n")] !! (n `mod` 3)
    quantity c = if even (ord c + n) then Just (toInteger n ^ (3 :: Int)) else Nothing

invoice :: Order -> String
invoice o = unlines [printf "%06d %-10s %8.3f" (number o) kind (price o), intercalate ";" (map show (parts o))]
  where
    kind = map toUpper (takeWhile isAlpha (show (status o)))

data Totals = Totals {intact :: !Int, returned :: !Int, numerals :: !Int, characters :: !Int} deriving (Show)

process :: Totals -> Order -> Totals
process (Totals same back digits size) o =
  Totals
    (same + fromEnum (read text == o))
    (back + fromEnum ("RETURNED" `isInfixOf` bill))
    (digits + sum [read w | w <- concatMap words (lines bill), all isDigit w])
    (size + length text + length bill)
  where
    text = show o
    bill = invoice o

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (order n)
  print (foldl' process (Totals 0 0 0 0) (map order [1 .. n]))
