-- Event-driven simulation with transport delays, so glitches are counted too.
module Simulator (Circuit, Machine, now, toggles, prepare, powerOn, drive, tick, busValue, readBus) where

import Data.Array
import Data.Bits (testBit)
import qualified Data.IntSet as IntSet
import Data.List (foldl')
import qualified Data.Map as Map
import Netlist

data Circuit = Circuit {netlist :: Netlist, readers :: Array Wire [Gate]}

data Machine = Machine {high :: !IntSet.IntSet, now :: !Int, toggles :: !Int}

type Change = (Wire, Bool)

type Agenda = Map.Map Int [Change]

prepare :: Netlist -> Circuit
prepare net = Circuit net (accumArray (flip (:)) [] (0, wireCount net - 1) [(w, g) | g <- gates net, w <- inputs g])

level :: Machine -> Wire -> Bool
level machine wire = IntSet.member wire (high machine)

respond :: Kind -> [Bool] -> Bool
respond Not = not . or
respond And = and
respond Or = or
respond Xor = foldr (/=) False

schedule :: Machine -> Agenda -> Gate -> Agenda
schedule machine agenda g = value `seq` Map.insertWith (++) (now machine + delayOf (kind g)) [(output g, value)] agenda
  where
    value = respond (kind g) (map (level machine) (inputs g))

settle :: Circuit -> Machine -> Agenda -> Machine
settle circuit machine agenda = case Map.minViewWithKey agenda of
  Nothing -> machine
  Just ((time, changes), later) ->
    let (updated, changed) = foldl' apply (machine {now = time}, []) changes
     in settle circuit updated (foldl' (schedule updated) later (concatMap (readers circuit !) changed))
  where
    apply (m, changed) (wire, value)
      | level m wire == value = (m, changed)
      | otherwise = (m {high = set wire (high m), toggles = toggles m + 1}, wire : changed)
      where
        set = if value then IntSet.insert else IntSet.delete

powerOn :: Circuit -> Machine
powerOn circuit = settle circuit blank (foldl' (schedule blank) Map.empty (gates (netlist circuit)))
  where
    blank = Machine IntSet.empty 0 0

drive :: Circuit -> [Change] -> Machine -> Machine
drive circuit changes machine = settle circuit machine (Map.singleton (now machine) changes)

tick :: Circuit -> Machine -> Machine
tick circuit machine = drive circuit [(to, level machine from) | (from, to) <- registers (netlist circuit)] machine

busValue :: [Wire] -> Int -> [Change]
busValue bus value = zip bus (map (testBit value) [0 ..])

readBus :: Machine -> [Wire] -> Int
readBus machine = foldr (\wire rest -> fromEnum (level machine wire) + 2 * rest) 0
