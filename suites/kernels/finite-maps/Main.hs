-- Builds, queries, inverts and merges indexes with Data.Map, Data.IntMap and Data.Set.
module Main (main) where

import qualified Data.IntMap as IntMap
import Data.List (foldl', unfoldr)
import qualified Data.Map as Map
import Data.Maybe (mapMaybe)
import qualified Data.Set as Set
import System.Environment (getArgs)

data Visit = Visit {user :: Int, page :: String, seconds :: Int}

visits :: Int -> [Visit]
visits = unfoldr (Just . next)
  where
    next seed = (Visit (s `div` 7 `mod` 2003) name (s `mod` 60), s)
      where
        s = (seed * 69621 + 1) `mod` 2147483647
        name = [toEnum (97 + s `div` k `mod` 9) | k <- [11, 1013, 90001]]

analyse :: [Visit] -> [Int]
analyse history = [Map.size audiences, Set.size regulars, longest, IntMap.size online, sum (Map.elems merged)]
  where
    timeOnPage = foldl' (\m v -> Map.insertWith (+) (page v) (seconds v) m) Map.empty history
    audiences = Map.fromListWith Set.union [(page v, Set.singleton (user v)) | v <- history]
    regulars = Set.unions (Map.elems (Map.filter ((> 15) . Set.size) audiences))
    transitions = Map.fromListWith (+) [((page a, seconds b `div` 20), 1) | (a, b) <- zip history (tail history)]
    longest = maximum (0 : mapMaybe (\v -> Map.lookup (page v, 2 :: Int) transitions) history)
    online = foldl' (\m v -> IntMap.alter (maybe (Just (seconds v)) (const Nothing)) (user v) m) IntMap.empty history
    merged = Map.unionWith max (Map.map Set.size audiences) (foldr (Map.delete . page) timeOnPage (take 50 history))

main :: IO ()
main = do
  [n, days] <- map read <$> getArgs
  let addDay totals day = let new = zipWith (+) totals (analyse (take n (visits day))) in sum new `seq` new
      labels = ["pages", "regulars", "busiest", "online", "seconds"]
  mapM_ (\(name, x) -> putStrLn (name ++ ": " ++ show x)) (zip labels (foldl' addDay (0 <$ labels) [1 .. days]))
