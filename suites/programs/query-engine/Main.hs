-- Parses SQL queries, plans them with filter push-down and indexed joins, and runs them on generated tables.
module Main (main) where

import Control.Monad (forM_)
import Data.List (foldl', intercalate)
import Execute
import Plan
import Sql
import System.Environment (getArgs)
import System.Exit (die)

schema :: Schema
schema =
  [ ("readers", ["reader", "town", "age"])
  , ("books", ["book", "genre", "pages"])
  , ("loans", ["borrower", "title", "day", "weeks"])
  ]

-- One year's records of a lending library.
tables :: Int -> Int -> [(String, [Row])]
tables size year =
  [ ("readers", [[Whole n, pick towns 1 n, Whole (8 + field 2 n 70)] | n <- [0 .. readers - 1]])
  , ("books", [[Whole n, pick genres 3 n, Whole (40 + field 4 n 800)] | n <- [0 .. books - 1]])
  , ("loans", [map Whole [field 5 n readers, field 6 n (1 + field 7 n books), field 8 n 365, 1 + field 9 n 6] | n <- [1 .. size]])
  ]
  where
    (readers, books) = (1 + size `div` 10, 1 + size `div` 5)
    field salt n bound = let x = (n * 2654435 + salt * 40503 + year * 9176) `mod` 16777213 in x * x `div` 1024 `mod` bound
    pick options salt n = Label (options !! field salt n (length options))
    towns = words "Ashby Brill Colne Dent Eyam"
    genres = words "crime history poetry science travel verse"

digest :: Int -> Row -> Int
digest = foldl' (\hash value -> foldl' (\h c -> (h * 37 + fromEnum c) `mod` 99999989) hash (show value))

main :: IO ()
main = do
  [size, years] <- map read <$> getArgs
  sources <- lines <$> getContents
  forM_ sources $ \source -> do
    plan <- either die return (parseQuery source >>= planQuery schema)
    let rowsIn year = execute (tables size year) plan
    putStrLn (outline plan)
    forM_ (take 2 (rowsIn 1)) (putStrLn . ("  " ++) . intercalate " | " . map show)
    putStrLn ("  digest " ++ show (foldl' digest 0 (concatMap rowsIn [2 .. years + 1])))
