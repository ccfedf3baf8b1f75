-- Interprets a logic program with cut, negation and arithmetic, on queries that sort, colour, plan and differentiate.
module Main (main) where

import Control.Monad (forM_)
import Data.List (foldl', intercalate)
import Reader
import Solve
import System.Environment (getArgs)
import System.Exit (die)
import Term

-- A query's variables Size and Seed are inputs; the others are its answer.
answers :: Database -> Int -> Int -> Sentence -> [[(String, Term)]]
answers database size seed (Sentence names goal) =
  [ [(name, substitute bindings (Variable v)) | (name, v) <- numbered, name `notElem` map fst inputs, take 1 name /= "_"]
  | bindings <- solve database (length names) (foldr given goal numbered)
  ]
  where
    numbered = zip names [0 ..]
    inputs = [("Size", size), ("Seed", seed)]
    given (name, v) rest = case lookup name inputs of
      Just value -> Compound "," [Compound "=" [Variable v, Number value], rest]
      Nothing -> rest

data Summary = Summary !Int !Int

summarise :: Summary -> [(String, Term)] -> Summary
summarise (Summary count hash) answer = Summary (count + 1) (foldl' mix hash (map snd answer))
  where
    mix h (Number n) = (h * 31 + n) `mod` 1000000007
    mix h (Variable _) = h
    mix h (Compound name arguments) = foldl' mix (h + length name) arguments

main :: IO ()
main = do
  [size, rounds] <- map read <$> getArgs
  sentences <- getContents >>= either die return . readProgram
  let queries = [Sentence names goal | Sentence names (Compound "?-" [goal]) <- sentences]
      database = consult [(length names, term) | Sentence names term <- sentences, indicator term /= ("?-", 1)]
  forM_ queries $ \query@(Sentence _ goal) -> do
    let solutions = concatMap (\seed -> answers database size seed query) [1 .. rounds]
        Summary count hash = foldl' summarise (Summary 0 0) solutions
    putStrLn (fst (indicator goal) ++ ": " ++ show count ++ " solutions, hash " ++ show hash)
    forM_ (take 1 (answers database size 0 query)) $ \answer ->
      putStrLn ("  " ++ take 100 (intercalate ", " [name ++ " = " ++ show value | (name, value) <- answer]))
