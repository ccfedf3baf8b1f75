-- Plays Reversi on bitboards, between an alpha-beta searcher of a lazy game tree and one with a transposition table.
module Main (main) where

import Board
import Data.List (foldl')
import Search
import System.Environment (getArgs)

type Player = Position -> Choice

data Game = Game {finalPosition :: Position, firstToMove :: Bool, visited :: !Int}

-- The digits of the game's number choose the first moves, so that the games differ.
opening :: Int -> Position
opening number = snd (iterate step (number, start) !! 8)
  where
    step (n, position) = case successors position of
      [] -> (n, position)
      options -> let (rest, k) = n `divMod` length options in (rest + 3 * k + 1, options !! k)

play :: Player -> Player -> Position -> Game
play = go True 0
  where
    go first nodes mover waiting position
      | null (successors position) = Game position first nodes
      | otherwise =
          let Choice next cost = mover position
           in cost `seq` go (not first) (nodes + cost) waiting mover next

data Standing = Standing {wins :: !Int, losses :: !Int, discLead :: !Int, positions :: !Int, lastBoard :: Position}

main :: IO ()
main = do
  [depth, games] <- map read <$> getArgs
  let lazy = treeSearch depth
      tabled = tableSearch depth
      record standing number =
        Standing
          (wins standing + fromEnum (lead > 0))
          (losses standing + fromEnum (lead < 0))
          (discLead standing + lead)
          (positions standing + visited game)
          board
        where
          lazyStarts = even number
          game = (if lazyStarts then play lazy tabled else play tabled lazy) (opening number)
          board = if firstToMove game == lazyStarts then finalPosition game else pass (finalPosition game)
          lead = discDifference board
      result = foldl' record (Standing 0 0 0 0 start) [1 .. games]
  putStr (draw (lastBoard result))
  putStrLn ("x won " ++ show (wins result) ++ " and lost " ++ show (losses result) ++ ", disc lead " ++ show (discLead result))
  putStrLn (show (positions result) ++ " positions searched")
