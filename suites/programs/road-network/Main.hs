-- Plans over generated road maps: shortest routes, a spanning tree, strong components, maximum flow and page rank.
module Main (main) where

import Control.Monad (forM_)
import Data.Array
import qualified Data.IntMap as IntMap
import Data.List (foldl')
import Data.Maybe (fromMaybe)
import Flow
import Graph
import System.Environment (getArgs)

-- A square grid of junctions, in which some streets are one-way and some are closed.
town :: Int -> Int -> Graph
town side seed = fromEdges (side * side) (concatMap street blocks)
  where
    blocks = [(v, v + 1) | v <- junctions, (v + 1) `mod` side /= 0] ++ [(v, v + side) | v <- junctions, v + side < side * side]
    junctions = [0 .. side * side - 1]
    street (a, b) = case chance `mod` 12 of
      0 -> []
      1 -> [Edge a b len]
      2 -> [Edge b a len]
      _ -> [Edge a b len, Edge b a len]
      where
        chance = let h = (a * 7349 + b * 9151 + seed * 611953) `mod` 1000003 in h * h `mod` 999331
        len = 10 + chance `div` 12 `mod` 25

survey :: Int -> Int -> [(String, Int)]
survey side seed =
  [ ("junctions reached", IntMap.size distances)
  , ("sum of distances", sum (IntMap.elems distances))
  , ("guided routes that agree", length [() | goal <- goals, guided goal == IntMap.lookup goal distances])
  , ("longest guided route", maximum (map (fromMaybe 0 . guided) goals))
  , ("spanning forest length", sum (map weight (spanningForest graph)))
  , ("strong components", length (components graph))
  , ("west-east capacity", maximumFlow (westGate ++ eastGate ++ edges graph) source sink)
  , ("busiest junction", snd (maximum [(r, v) | (v, r) <- assocs (pageRank 12 graph)]))
  ]
  where
    graph = town side seed
    centre = side * (side `div` 2) + side `div` 2
    distances = IntMap.fromList (explore graph (const 0) centre)
    goals = [0, side - 1, side * side - 1]
    guided goal = lookup goal (explore graph (crowFlies goal) centre)
    crowFlies a b = 10 * (abs (a `div` side - b `div` side) + abs (a `mod` side - b `mod` side))
    (source, sink) = (side * side, side * side + 1)
    westGate = [Edge source (row * side) 40 | row <- [0, 4 .. side - 1]]
    eastGate = [Edge (row * side + side - 1) sink 40 | row <- [0, 4 .. side - 1]]

main :: IO ()
main = do
  [side, towns] <- map read <$> getArgs
  let add totals figures = let sums = zipWith (\(name, a) (_, b) -> (name, a + b)) totals figures in sum (map snd sums) `seq` sums
  forM_ (foldl' add (survey side 1) (map (survey side) [2 .. towns])) $ \(name, total) ->
    putStrLn (name ++ ": " ++ show total)
