-- Glushkov's position automaton and its subset construction. Both accept as soon as a prefix matches.
module Automaton (Nfa, Dfa, positions, runNfa, determinise, runDfa, stateCount) where

import Data.Array.Unboxed
import Data.List (foldl')
import qualified Data.Map as Map
import Data.Set (Set)
import qualified Data.Set as Set
import Pattern

-- State 0 is the start; every other state is one occurrence of a symbol.
data Nfa = Nfa {classAt :: Array Int CharClass, follow :: Array Int [Int], final :: Set Int}

data Fragment = Fragment {nullable :: Bool, firsts :: [Int], lasts :: [Int], links :: [(Int, Int)], symbols :: [CharClass]}

fragment :: Int -> Regex -> Fragment
fragment next regex = case regex of
  Empty -> Fragment True [] [] [] []
  Symbol set -> Fragment False [next] [next] [] [set]
  Repeat r -> let a = fragment next r in a {nullable = True, links = joining a a ++ links a}
  Choice r s -> both r s $ \a b ->
    Fragment (nullable a || nullable b) (firsts a ++ firsts b) (lasts a ++ lasts b) (links a ++ links b)
  Sequence r s -> both r s $ \a b ->
    Fragment
      (nullable a && nullable b)
      (firsts a ++ if nullable a then firsts b else [])
      (lasts b ++ if nullable b then lasts a else [])
      (joining a b ++ links a ++ links b)
  where
    joining a b = [(from, to) | from <- lasts a, to <- firsts b]
    both r s combine =
      let a = fragment next r
          b = fragment (next + length (symbols a)) s
       in combine a b (symbols a ++ symbols b)

positions :: Regex -> Nfa
positions regex =
  Nfa
    { classAt = listArray (1, size) (symbols whole)
    , follow = accumArray (flip (:)) [] (0, size) (map ((,) 0) (firsts whole) ++ links whole)
    , final = Set.fromList ([0 | nullable whole] ++ lasts whole)
    }
  where
    whole = fragment 1 regex
    size = length (symbols whole)

advance :: Nfa -> Set Int -> Char -> Set Int
advance nfa states c = Set.fromList [to | from <- Set.toList states, to <- follow nfa ! from, admits (classAt nfa ! to) c]

accepting :: Nfa -> Set Int -> Bool
accepting nfa = not . Set.null . Set.intersection (final nfa)

runNfa :: Nfa -> String -> Bool
runNfa nfa = any (accepting nfa) . scanl (advance nfa) (Set.singleton 0)

-- Characters that no symbol tells apart share a column of the table.
data Dfa = Dfa {column :: UArray Char Int, table :: UArray (Int, Int) Int, done :: UArray Int Bool}

stateCount :: Dfa -> Int
stateCount = rangeSize . bounds . done

determinise :: Nfa -> Dfa
determinise nfa =
  Dfa
    { column = array (' ', '~') [(c, i) | (i, cs) <- zip [0 ..] groups, c <- cs]
    , table = array ((0, 0), (top, length groups - 1)) moves
    , done = array (0, top) [(i, accepting nfa states) | (states, i) <- Map.toList numbering]
    }
  where
    groups = Map.elems (Map.fromListWith (++) [(map (`admits` c) (elems (classAt nfa)), [c]) | c <- [' ' .. '~']])
    top = Map.size numbering - 1
    (numbering, moves) = explore (Map.singleton (Set.singleton 0) 0) [] [Set.singleton 0]
    explore known found [] = (known, found)
    explore known found (states : queue) = explore known' (row ++ found) queue'
      where
        targets = [advance nfa states c | c : _ <- groups]
        (known', queue') = foldl' discover (known, queue) targets
        row = [((known Map.! states, i), known' Map.! target) | (i, target) <- zip [0 ..] targets]
    discover (known, queue) states
      | Map.member states known = (known, queue)
      | otherwise = (Map.insert states (Map.size known) known, states : queue)

-- The text must be printable ASCII.
runDfa :: Dfa -> String -> Bool
runDfa dfa = go 0
  where
    go state _ | done dfa ! state = True
    go _ [] = False
    go state (c : rest) = go (table dfa ! (state, column dfa ! c)) rest
