-- Maximum flow by shortest augmenting paths, with capacity scaling.
module Flow (maximumFlow) where

import Data.IntMap (IntMap)
import qualified Data.IntMap as IntMap
import Data.List (foldl')
import Graph

-- The capacity left from one vertex to another.
type Residual = IntMap (IntMap Int)

adjust :: Vertex -> Vertex -> Int -> Residual -> Residual
adjust a b amount = IntMap.insertWith (IntMap.unionWith (+)) a (IntMap.singleton b amount)

data Queue a = Queue [a] [a]

push :: Queue a -> a -> Queue a
push (Queue front back) x = Queue front (x : back)

pull :: Queue a -> Maybe (a, Queue a)
pull (Queue [] []) = Nothing
pull (Queue [] back) = pull (Queue (reverse back) [])
pull (Queue (x : front) back) = Just (x, Queue front back)

-- A shortest path on which every edge has at least the given capacity.
widePath :: Residual -> Int -> Vertex -> Vertex -> Maybe [Edge]
widePath residual least source sink = go (IntMap.singleton source []) (Queue [source] [])
  where
    go paths queue = do
      (v, waiting) <- pull queue
      let path = paths IntMap.! v
          outgoing = IntMap.toList (IntMap.findWithDefault IntMap.empty v residual)
          fresh = [Edge v w room | (w, room) <- outgoing, room >= least, not (IntMap.member w paths)]
      if v == sink
        then Just path
        else go (foldl' (\m e -> IntMap.insert (to e) (e : path) m) paths fresh) (foldl' push waiting (map to fresh))

maximumFlow :: [Edge] -> Vertex -> Vertex -> Int
maximumFlow network source sink = go 16 0 (foldl' (\r (Edge a b w) -> adjust a b w r) IntMap.empty network)
  where
    go 0 total _ = total
    go least total residual = case widePath residual least source sink of
      Nothing -> go (least `div` 4) total residual
      Just path ->
        let amount = minimum (map weight path)
            send r (Edge a b _) = adjust a b (negate amount) (adjust b a amount r)
         in go least (total + amount) (foldl' send residual path)
