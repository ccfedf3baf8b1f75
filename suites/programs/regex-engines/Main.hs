-- Searches a generated server log for patterns with three regular-expression engines, and checks that they agree.
module Main (main) where

import Automaton
import Control.Monad (forM_)
import Data.List (foldl', intercalate, unfoldr)
import Pattern
import System.Environment (getArgs)
import System.Exit (die)

logLine :: Int -> String
logLine n = unwords [address, pick 4 ["GET", "GET", "PUT", "POST"], path, pick 5 ["200", "200", "304", "404", "503"], extra]
  where
    numbers = unfoldr (\s -> let t = (s * 39373 + 11) `mod` 2147483647 in Just (t `div` 13, t)) (n * n + 7919 * n)
    pick i options = options !! (numbers !! i `mod` length options)
    address = intercalate "." [show (x `mod` 256) | x <- take 4 numbers]
    path = concat ['/' : pick i (words "api v2 users img cart 42 a.png index.html") | i <- [8 .. 8 + numbers !! 6 `mod` 4]]
    extra = pick 7 ["-", "ann@example.org", "took=" ++ show (n `mod` 977) ++ "ms", ["ab" !! (x `mod` 2) | x <- take 14 numbers]]

data Counts = Counts {matched :: !Int, disputed :: !Int}

main :: IO ()
main = do
  [lineCount] <- map read <$> getArgs
  sources <- lines <$> getContents
  forM_ (zip [0, lineCount ..] sources) $ \(offset, source) -> do
    regex <- either (\problem -> die (source ++ ": " ++ problem)) return (parsePattern source)
    let nfa = positions (Sequence (Repeat anyChar) regex)
        dfa = determinise nfa
        count (Counts yes doubtful) line =
          let found = runDfa dfa line
           in Counts (yes + fromEnum found) (doubtful + fromEnum (any (/= found) [runNfa nfa line, backtrack regex line]))
        counts = foldl' count (Counts 0 0) (map logLine [offset + 1 .. offset + lineCount])
    putStrLn (source ++ ": " ++ show (matched counts) ++ " lines, " ++ show (disputed counts) ++ " disputed, " ++ show (stateCount dfa) ++ " states")
