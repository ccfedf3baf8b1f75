-- Builds a processor's datapath from logic gates, simulates it event by event, and checks it against arithmetic.
module Main (main) where

import Control.Monad (forM_)
import Data.Bits (shiftL, shiftR, testBit, xor, (.&.))
import Data.List (foldl')
import Datapath
import Netlist
import Simulator
import System.Environment (getArgs)

data Instruction = Instruction {opcode :: Int, operand :: Int}

-- A sixteen-bit feedback shift register supplies the stimulus.
program :: Int -> [Instruction]
program width = go 0xACE1
  where
    go s = Instruction (s `shiftR` 3 .&. 3) (s * 40503 `shiftR` 2 `mod` (2 ^ width)) : go (iterate step s !! 5)
    step s = (s `shiftR` 1) `xor` (if testBit s 0 then 0xB400 else 0)

-- What the hardware is meant to do.
reference :: Int -> Int -> Instruction -> Int
reference width acc (Instruction op x) = result `mod` (1 `shiftL` width)
  where
    result = case op of
      0 -> acc + x
      1 -> acc - x
      2 -> acc `xor` x
      _ -> acc * x

data Run = Run {machine :: !Machine, expected :: !Int, agreed :: !Int, slowest :: !Int}

execute :: Int -> Ports -> Circuit -> Run -> Instruction -> Run
execute width ports circuit run instruction =
  Run clocked wanted (agreed run + fromEnum (readBus clocked (accumulator ports) == wanted)) (max (slowest run) delay)
  where
    stimulus = busValue (opcodeIn ports) (opcode instruction) ++ busValue (operandIn ports) (operand instruction)
    settled = drive circuit stimulus (machine run)
    delay = now settled - now (machine run)
    clocked = tick circuit settled
    wanted = reference width (expected run) instruction

main :: IO ()
main = do
  [width, cycles] <- map read <$> getArgs
  forM_ [("ripple-carry", rippleAdder), ("parallel-prefix", prefixAdder)] $ \(name, adder) -> do
    let (ports, netlist) = elaborate (datapath adder width)
        circuit = prepare netlist
        final = foldl' (execute width ports circuit) (Run (powerOn circuit) 0 0 0) (take cycles (program width))
    putStrLn (name ++ ": " ++ show (length (gates netlist)) ++ " gates, critical path " ++ show (criticalPath netlist))
    putStrLn ("  " ++ show (agreed final) ++ " of " ++ show cycles ++ " cycles right, accumulator " ++ show (expected final))
    putStrLn ("  " ++ show (toggles (machine final)) ++ " toggles, slowest input took " ++ show (slowest final))
