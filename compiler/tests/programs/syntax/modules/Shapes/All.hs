module Shapes.All (module Shapes.All, module R, L.sort) where

import qualified Data.List as L
import Shapes.Round as R hiding (secret)

infixr 5 <+>

(<+>) :: Int -> Int -> Int
a <+> b = a - b

area :: Shape -> Int
area (Square side) = side * side
area circle = 3 * radius circle ^ 2
