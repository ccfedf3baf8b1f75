-- Generates JSON documents, lays them out at several page widths, and parses each layout back.
module Main (main) where

import Control.Monad (forM_, replicateM)
import Control.Monad.State (State, evalState, get, put)
import Data.Char (ord)
import Data.List (foldl')
import Json
import Layout
import System.Environment (getArgs)

roll :: Int -> State Int Int
roll sides = do
  seed <- get
  put $! (seed * 214013 + 2531011) `mod` 2147483648
  return (seed `div` 65536 `mod` sides)

document :: Int -> State Int Json
document depth = Object <$> (roll 4 >>= \n -> replicateM (n + 2) ((,) <$> phrase <*> value depth))
  where
    phrase = (vocabulary !!) <$> roll (length vocabulary)
    vocabulary = ["id", "name", "tags", "line\nbreak", "say \"when\"", "caf\233", "C:\\temp", "position", "children"]
    value d = roll (if d == 0 then 5 else 9) >>= \kind -> case kind of
      0 -> ([Null, Boolean True, Boolean False] !!) <$> roll 3
      1 -> (\n -> Number (toInteger n - 5000) 0) <$> roll 30000
      2 -> (\n e -> Number (toInteger n) (e - 6)) <$> roll 30000 <*> roll 9
      3 -> Text <$> phrase
      4 -> (\a b -> Text (unwords [a, b])) <$> phrase <*> phrase
      5 -> document (d - 1)
      6 -> document (d - 1)
      _ -> Array <$> (roll 7 >>= \n -> replicateM n (value (d - 1)))

data Totals = Totals {lineTotal :: !Int, overlong :: !Int, faithful :: !Int, fingerprint :: !Int}

measure :: Int -> Totals -> Json -> Totals
measure width totals json =
  Totals
    { lineTotal = lineTotal totals + length rows
    , overlong = overlong totals + length (filter ((> width) . length) rows)
    , faithful = faithful totals + fromEnum (parseJson printed == Right json)
    , fingerprint = foldl' (\h c -> (h * 131 + ord c) `mod` 1000000009) (fingerprint totals) printed
    }
  where
    printed = render width (pretty json)
    rows = lines printed

main :: IO ()
main = do
  [depth, count] <- map read <$> getArgs
  let sample = render 60 (pretty (evalState (document 1) count))
  putStrLn sample
  putStrLn (either id (const "accepted") (parseJson (filter (/= ',') sample)))
  forM_ [30, 80, 200] $ \width -> do
    let totals = foldl' (measure width) (Totals 0 0 0 0) [evalState (document depth) (seed * 104729 + width) | seed <- [1 .. count]]
    putStrLn . unwords $
      ["width", show width ++ ":", show (lineTotal totals), "lines,", show (overlong totals), "too long,"]
        ++ [show (faithful totals), "read back, hash", show (fingerprint totals)]
