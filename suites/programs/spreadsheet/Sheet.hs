-- Incremental recalculation in dependency order.
module Sheet (Sheet, blank, update, valueAt, calculations) where

import Data.List (foldl')
import Data.Map (Map)
import qualified Data.Map as Map
import Data.Set (Set)
import qualified Data.Set as Set
import Formula
import Value

data Sheet = Sheet
  { formulas :: !(Map Address Formula)
  , dependants :: !(Map Address (Set Address))
  , values :: !(Map Address Value)
  , calculations :: !Int
  }

blank :: Sheet
blank = Sheet Map.empty Map.empty Map.empty 0

valueAt :: Sheet -> Address -> Value
valueAt sheet address = Map.findWithDefault Vacant address (values sheet)

readersOf :: Sheet -> Address -> [Address]
readersOf sheet address = maybe [] Set.toList (Map.lookup address (dependants sheet))

enter :: Sheet -> (Address, Formula) -> Sheet
enter sheet (address, formula) = sheet {formulas = Map.insert address formula (formulas sheet), dependants = linked}
  where
    old = maybe [] precedents (Map.lookup address (formulas sheet))
    unlinked = foldl' (flip (Map.adjust (Set.delete address))) (dependants sheet) old
    linked = foldl' (\m source -> Map.insertWith Set.union source (Set.singleton address) m) unlinked (precedents formula)

-- Every cell that an edit can affect, with the number of affected cells that it reads.
affected :: Sheet -> [Address] -> Map Address Int
affected sheet edited = foldl' reach (Map.fromList [(address, 0) | address <- edited]) (concatMap (readersOf sheet) edited)
  where
    reach waiting address = case Map.lookup address waiting of
      Just n -> (Map.insert address $! n + 1) waiting
      Nothing -> foldl' reach (Map.insert address 1 waiting) (readersOf sheet address)

-- Cells that never become ready are on a cycle, or depend on one.
update :: [(Address, Formula)] -> Sheet -> Sheet
update entries old = go (Map.keys ready) blocked edited
  where
    edited = foldl' enter old entries
    (ready, blocked) = Map.partition (== 0) (affected edited (map fst entries))
    go [] waiting sheet = sheet {values = Map.union (Map.map (const (Fault "CYCLE")) waiting) (values sheet)}
    go (address : queue) waiting sheet = value `seq` go queue' waiting' calculated
      where
        value = evaluate (valueAt sheet) (formulas sheet Map.! address)
        calculated = sheet {values = Map.insert address value (values sheet), calculations = calculations sheet + 1}
        (queue', waiting') = foldl' release (queue, waiting) (readersOf sheet address)
    release (queue, waiting) address = case waiting Map.! address of
      1 -> (address : queue, Map.delete address waiting)
      n -> (queue, Map.insert address (n - 1) waiting)
