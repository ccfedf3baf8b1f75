-- Gates and registers, and a monad that wires them together and shares equal gates.
module Netlist
  ( Wire, Kind (..), Gate (..), Netlist (..), Build
  , elaborate, low, newWire, gate, register, delayOf, criticalPath
  ) where

import Control.Monad.State
import Data.Array
import qualified Data.Map as Map

type Wire = Int

data Kind = Not | And | Or | Xor deriving (Eq, Ord)

data Gate = Gate {kind :: Kind, inputs :: [Wire], output :: Wire}

data Netlist = Netlist
  { wireCount :: Int
  , gates :: [Gate]
  , registers :: [(Wire, Wire)]
  , existing :: Map.Map (Kind, [Wire]) Wire
  }

type Build = State Netlist

elaborate :: Build a -> (a, Netlist)
elaborate design = runState design (Netlist 1 [] [] Map.empty)

-- The wire that nothing drives.
low :: Wire
low = 0

newWire :: Build Wire
newWire = state (\net -> (wireCount net, net {wireCount = wireCount net + 1}))

gate :: Kind -> [Wire] -> Build Wire
gate And ws | low `elem` ws = return low
gate k [a, b] | a == low = return b | b == low = return a | a > b = gate k [b, a]
gate k ws = gets (Map.lookup (k, ws) . existing) >>= maybe create return
  where
    create = do
      out <- newWire
      modify (\net -> net {gates = Gate k ws out : gates net, existing = Map.insert (k, ws) out (existing net)})
      return out

-- At each clock tick the second wire takes the value of the first.
register :: Wire -> Wire -> Build ()
register from to = modify (\net -> net {registers = (from, to) : registers net})

delayOf :: Kind -> Int
delayOf Not = 1
delayOf Xor = 3
delayOf _ = 2

criticalPath :: Netlist -> Int
criticalPath net = maximum (elems arrival)
  where
    drivers = accumArray (\_ g -> Just g) Nothing (0, wireCount net - 1) [(output g, g) | g <- gates net]
    arrival = fmap (maybe 0 (\g -> delayOf (kind g) + maximum (map (arrival !) (inputs g)))) drivers
