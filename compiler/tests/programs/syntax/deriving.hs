{-# LANGUAGE DeriveTraversable, MagicHash, StandaloneDeriving, GeneralizedNewtypeDeriving #-}
import Control.Exception
import Data.Ix
import GHC.Exts

infixl 6 :+
infixr 2 `Or`

data Colour = Red | Green | Blue deriving (Eq, Ord, Enum, Bounded, Ix, Show, Read)
data Cell = Cell Colour Bool deriving (Eq, Ord, Bounded, Ix, Show, Read)
data Term a = Zero | Lit a | Term a :+ Term a | Term a `Or` Term a | (:*) a a
            | Named { name :: String, (%%) :: a }
  deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)
data Raw = Raw Int# Double# Char# deriving (Eq, Ord, Show)
data Reading = Reading Int Double deriving (Eq, Ord)
type Forest a = [Rose a]
data Rose a = Rose (a, Int) (Forest a) (Maybe [a]) deriving (Show, Functor, Foldable, Traversable)
newtype Cont r a = Cont ((a -> r) -> r) deriving Functor
newtype Age = Age Int deriving (Eq, Ord, Show, Enum, Num)
data Later a = Later a
deriving instance Show a => Show (Later a)

attempt :: Show a => a -> IO ()
attempt x = (evaluate x >>= print) `catch` \(ErrorCall message) -> putStrLn message

main :: IO ()
main = do
  print ([minBound .. maxBound :: Colour], [Blue, Green ..], [Green ..], succ Red, pred Blue, fromEnum Blue)
  mapM_ attempt [succ Blue, pred Red, toEnum 3]
  print [(compare a b, a == b, a < b, a <= b, a > b, a >= b) | a <- [Red, Blue], b <- [Red, Blue]]
  let cells = (Cell Green False, maxBound)
  print (range cells, map (index cells) (range cells), inRange cells minBound, rangeSize (Red, Blue))
  attempt (index (Red, Green) Blue)
  let terms = [Zero, Lit (-1), Lit 1 :+ Zero :+ (Zero `Or` Zero), (:*) 1 (-2), Named "n" (-3), Lit 2] :: [Term Int]
  mapM_ (print . Just) terms
  print (map (read . show) terms == terms, [[fromEnum (compare a b) | a <- terms] | b <- terms])
  print [(a < b, a >= b) | (a, b) <- zip terms (tail terms)]
  print (read " ( Just Named{name=\"x\",(%%)= -4} , (( Red)) )" :: (Maybe (Term Int), Colour))
  print (reads "Lit Lit 1" :: [(Term (Term Int), String)], reads "Cell Red True rest" :: [(Cell, String)])
  print (Raw -1# 2.5## 'x'#, Raw 1# 1.0## 'a'# < Raw 1# 1.0## 'b'#)
  let nan = Reading 1 (0 / 0)
  print (nan == nan, nan < nan, nan <= nan, nan > nan, compare nan nan)
  let rose = Rose (1, 0) [Rose (2, 0) [] Nothing] (Just [3, 4])
  print (fmap (* 2) rose, foldr (:) [] rose, foldMap show rose, sum (terms !! 3))
  traverse (\x -> print x >> return (x + 1)) rose >>= print
  case fmap (+ 1) (Cont ($ 1)) of Cont run -> putStrLn (run show)
  print (succ (Age 3) + 1, Later (Just 1))
