-- Compiles a small imperative language to stack bytecode, optimises it, and runs it on a virtual machine.
module Main (main) where

import Compiler
import Control.Monad (forM_)
import Language
import Machine
import System.Environment (getArgs)
import System.Exit (die)

main :: IO ()
main = do
  arguments <- map read <$> getArgs
  functions <- getContents >>= either die return . parseFunctions
  forM_ [("plain", id), ("optimised", peephole)] $ \(name, optimise) -> do
    code <- either die (return . assemble . optimise) (compile (length arguments) functions)
    let Result printed steps = execute code arguments
    putStrLn (name ++ ": " ++ show (length code) ++ " instructions, " ++ show steps ++ " steps, printed " ++ show printed)
