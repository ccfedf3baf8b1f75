-- Parses a sheet of formulas, then applies edits and recalculates only the cells that depend on them.
module Main (main) where

import Data.List (foldl')
import Formula
import Sheet
import System.Environment (getArgs)
import Text.Printf (printf)
import Value

-- A stock ledger: each row is a sale, and the cells in column H summarise them.
ledger :: Int -> [(String, String)]
ledger rows = concatMap sale [1 .. rows] ++ zip (map (cell 'H') [1 ..]) (map snd (summaries rows))
  where
    sale r =
      [ (cell 'A' r, show (["north", "south", "east"] !! (r * r `mod` 7 `mod` 3)))
      , (cell 'B' r, show (1 + r * 37 `mod` 19))
      , (cell 'C' r, show (r * 53 `mod` 40) ++ ".25")
      , (cell 'D' r, concat [cell 'B' r, "*", cell 'C' r, "*IF(", cell 'B' r, ">10, 1-H1, 1)"])
      , (cell 'E' r, cell 'D' r ++ (if r == 1 then "" else "+" ++ cell 'E' (r - 1)))
      , (cell 'F' r, concat ["ROUND(AVERAGE(", cell 'E' (max 1 (r - 6)), ":", cell 'E' r, ")/", show r, ")"])
      , (cell 'G' r, concat ["IFERROR(", cell 'D' r, "/(", cell 'B' r, "-7), 0)"])
      ]

cell :: Char -> Int -> String
cell column row = column : show row

summaries :: Int -> [(String, String)]
summaries rows =
  [ ("discount", "0.125")
  , ("revenue", cell 'E' rows)
  , ("northern", "SUMIF(" ++ whole 'A' ++ ", \"north\", " ++ whole 'D' ++ ")")
  , ("spread", "MAX(" ++ whole 'F' ++ ")-MIN(" ++ whole 'F' ++ ")")
  , ("ratios", "SUM(" ++ whole 'G' ++ ")")
  , ("verdict", "IF(H3>H2/3, \"north leads by \", \"north trails by \") & ROUND(H3-H2/3)")
  , ("broken", "H2/(H1-H1)")
  , ("circular", "H9+1")
  , ("its partner", "H8*2")
  ]
  where
    whole column = cell column 1 ++ ":" ++ cell column rows

edit :: Int -> Int -> (String, String)
edit rows n = case n `mod` 10 of
  0 -> ("H1", show (n `mod` 4 + 1) ++ "/16")
  3 -> (cell 'A' row, show "north")
  7 -> (cell 'C' row, cell 'B' row ++ "*1.5")
  _ -> (cell 'B' row, show (n * 13 `mod` 23))
  where
    row = 1 + n * 7907 `mod` rows

entry :: (String, String) -> (Address, Formula)
entry (name, source) = case (parseFormula name, parseFormula source) of
  (Just (Reference address), Just formula) -> (address, formula)
  _ -> error ("cannot enter " ++ show source ++ " in " ++ name)

main :: IO ()
main = do
  [rows, edits] <- map read <$> getArgs
  let initial = update (map entry (ledger rows)) blank
      final = foldl' (\sheet n -> update [entry (edit rows n)] sheet) initial [1 .. edits]
  sequence_ [printf "%-12s %s\n" label (display (valueAt final ('H', r))) | (r, (label, _)) <- zip [1 ..] (summaries rows)]
  printf "%d cells calculated\n" (calculations final)
