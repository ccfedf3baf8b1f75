module Data.Tree
  ( Tree (..), Forest, flatten, levels, foldTree, unfoldTree, unfoldForest, unfoldTreeM
  , unfoldForestM, drawTree, drawForest
  ) where

import Base
import Internal.NFData

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]}
  deriving (Eq, Read, Show, Functor, Foldable, Traversable)

type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  functions <*> arguments = functions >>= (<$> arguments)

instance Monad Tree where
  Node x children >>= next = case next x of
    Node y own -> Node y (own ++ map (>>= next) children)

instance NFData a => NFData (Tree a) where
  rnf (Node x children) = rnf (x, children)

flatten :: Tree a -> [a]
flatten = toList

levels :: Tree a -> [[a]]
levels tree = go [tree]
  where
    go [] = []
    go trees = map rootLabel trees : go (concatMap subForest trees)

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x children) = f x (map (foldTree f) children)

unfoldTree :: (s -> (a, [s])) -> s -> Tree a
unfoldTree grow seed = let (x, seeds) = grow seed in Node x (unfoldForest grow seeds)

unfoldForest :: (s -> (a, [s])) -> [s] -> [Tree a]
unfoldForest grow = map (unfoldTree grow)

unfoldTreeM :: Monad m => (s -> m (a, [s])) -> s -> m (Tree a)
unfoldTreeM grow seed = grow seed >>= \(x, seeds) -> Node x <$> unfoldForestM grow seeds

unfoldForestM :: Monad m => (s -> m (a, [s])) -> [s] -> m [Tree a]
unfoldForestM grow = mapM (unfoldTreeM grow)

drawTree :: Tree String -> String
drawTree = unlines . picture
  where
    picture (Node label children) = lines label ++ branches children
    branches [] = []
    branches (child : later) =
      let margins = if null later then "`- " : repeat "   " else "+- " : repeat "|  "
       in "|" : zipWith (++) margins (picture child) ++ branches later

drawForest :: [Tree String] -> String
drawForest = unlines . map drawTree
