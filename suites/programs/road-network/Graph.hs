-- Weighted directed graphs as arrays of outgoing edges.
module Graph (Graph, Vertex, Edge (..), fromEdges, edges, explore, spanningForest, components, pageRank) where

import Control.Monad (filterM, when)
import Control.Monad.ST
import Data.Array
import Data.Array.ST
import qualified Data.IntSet as IntSet
import Data.List (foldl', sortOn)
import qualified Heap

type Vertex = Int

data Edge = Edge {from :: !Vertex, to :: !Vertex, weight :: !Int}

type Graph = Array Vertex [Edge]

fromEdges :: Int -> [Edge] -> Graph
fromEdges count list = accumArray (flip (:)) [] (0, count - 1) [(from e, e) | e <- list]

edges :: Graph -> [Edge]
edges = concat . elems

-- Vertices with their distances, lazily, in the order that A* settles them.
-- With an estimate of zero this is Dijkstra's algorithm.
explore :: Graph -> (Vertex -> Int) -> Vertex -> [(Vertex, Int)]
explore graph estimate start = go IntSet.empty (enqueue Heap.empty (start, 0))
  where
    enqueue heap (v, d) = Heap.insert (d + estimate v) (v, d) heap
    go settled frontier = case Heap.pop frontier of
      Nothing -> []
      Just ((v, d), rest)
        | IntSet.member v settled -> go settled rest
        | otherwise -> (v, d) : go (IntSet.insert v settled) (foldl' enqueue rest [(to e, d + weight e) | e <- graph ! v])

representative :: STUArray s Vertex Vertex -> Vertex -> ST s Vertex
representative parents v = do
  parent <- readArray parents v
  if parent == v
    then return v
    else do
      root <- representative parents parent
      root <$ writeArray parents v root

-- Kruskal's algorithm, ignoring directions.
spanningForest :: Graph -> [Edge]
spanningForest graph = runST $ do
  parents <- newListArray (bounds graph) (indices graph)
  filterM (connects parents) (sortOn weight (edges graph))
  where
    connects parents e = do
      a <- representative parents (from e)
      b <- representative parents (to e)
      when (a /= b) (writeArray parents (max a b) (min a b))
      return (a /= b)

-- Adds the unseen vertices that a vertex reaches, the last to finish first.
depthFirst :: Graph -> (IntSet.IntSet, [Vertex]) -> Vertex -> (IntSet.IntSet, [Vertex])
depthFirst graph (seen, finished) v
  | IntSet.member v seen = (seen, finished)
  | otherwise = case foldl' (depthFirst graph) (IntSet.insert v seen, finished) (map to (graph ! v)) of
      (seen', finished') -> (seen', v : finished')

-- Kosaraju's algorithm.
components :: Graph -> [[Vertex]]
components graph = collect IntSet.empty order
  where
    order = snd (foldl' (depthFirst graph) (IntSet.empty, []) (indices graph))
    reversed = fromEdges (length graph) [Edge b a w | Edge a b w <- edges graph]
    collect _ [] = []
    collect seen (v : vs) = case depthFirst reversed (seen, []) v of
      (_, []) -> collect seen vs
      (seen', members) -> members : collect seen' vs

-- In fixed point, so that no tie depends on rounding.
pageRank :: Int -> Graph -> Array Vertex Int
pageRank rounds graph = iterate spread (fmap (const 1000000) graph) !! rounds
  where
    spread rank =
      accumArray (+) 150000 (bounds graph) $
        [(to e, share) | (v, out) <- assocs graph, let share = rank ! v * 85 `div` (100 * length out), e <- out]
