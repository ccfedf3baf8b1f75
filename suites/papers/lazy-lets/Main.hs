-- Builds records whose lazy fields repeat a call, which only the let rule of CSE shares (Chitil, section 3.1).
module Main (main) where

import System.Environment (getArgs)

data Bounds = Bounds Int Int Bounds | End

digitSum :: Int -> Int
digitSum 0 = 0
digitSum n = n `rem` 10 + digitSum (n `quot` 10)

-- No field is sure to be needed, so both calls stay let-bound.
bounds :: Int -> Bounds
bounds 0 = End
bounds n =
  let lower = digitSum n
      upper = digitSum n + n `rem` 7
   in Bounds lower upper (bounds (n - 1))

area :: Int -> Bounds -> Int
area acc End = acc
area acc (Bounds lower upper rest) = (area $! acc + lower * upper) rest

main :: IO ()
main = do
  [n] <- map read <$> getArgs
  print (area 0 (bounds n))
