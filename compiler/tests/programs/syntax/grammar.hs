-- Layout, lexical syntax, fixity and the rarer forms of Haskell 2010.
module Main (main,) where

import Prelude hiding (lookup, noSuchName)
import qualified Prelude as P

infixr 5 +++, `Cons`
infixl 6 -->, |-

data List a = Nil | a `Cons` List a
data Point = Point { px, py :: !Int } | Origin {}
newtype Wrap a = Wrap { unwrap :: a }

(+++) :: List a -> List a -> List a
Nil +++ ys = ys
(x `Cons` xs) +++ ys = x `Cons` xs +++ ys

toList :: List a -> [a]
toList l = case l of { Nil -> [] ; ; Cons x xs -> x : toList xs ; }

(-->), (|-) :: Int -> Int -> Int
a --> b = a - b  --- a comment, unlike the operator
  where
(|-) = (-)

compose :: (b -> c) -> (a -> b) -> a -> c
(f `compose` g) x = f (g x)

lookup :: Int -> String
lookup (-1) = "minus one"
lookup n | even n, Just s <- P.lookup n [(2, "two")], let t = s ++ "!" = t
         | n > 9 = big
  where big = "big"
lookup _ = "other"

first, second :: Int
[first, second] = [1, 2]

tabs :: Int
tabs = a + b
  where	a = 1
        b = 2

class Sized a where
  infix 4 `fits`
  size :: a -> Int
  fits :: a -> Int -> Bool
  x `fits` n = size x <= n

instance Sized Point where size Point { px = x } = x; size Origin {} = 0
instance Sized Bool where { size _ = 1 }

{- A {- nested -} comment -}
{-# INLINE (+++) #-}
{-# noinline tabs #-}
{-# SPECIALISE compose :: (Int -> Int) -> (Int -> Int) -> Int -> Int #-}

main :: IO ()
main = do
  print (toList (1 `Cons` 2 `Cons` Nil +++ 3 `Cons` Nil))
  print (10 --> 3 |- 2, - 2 ^ 2, - 1 + 3, (subtract 1 . negate) 4, (`div` 2) 9, (2 P.^) 3, (1 - 2 -) 3)
  print (let a = 1; b = 2 in a + b, (case tabs of 3 -> 'y'), [x | let y = 2, x <- [y, y + 1], odd x])
  print (let { infixr 0 #; a # b = a - b } in 10 # 3 # 2)
  let go 0 = return ()
      go n = do
      print n
      go (n - 1)
  go 2
  if first < second
  then putStrLn "aligned"
  else putStrLn "not"
  do putStr "an operator "
     >> putStrLn "in the block's column"
  x : _ <- return "ab"
  ~(y, _) <- return (x, undefined)
  whole@[_, _] <- return [y, y]
  putStrLn whole
  mapM_ (putStrLn . lookup) [-1, 2, 11, 4]
  print (0x1F, 0O17, 1e3, 2.5E-1, 123456789012345678901234567890)
  print ([1..3], [False ..], [10,8..5])
  print ("\SOH\SO\&H\^A\DEL\1234\&5\x41\o101\
         \gap", '\'', '"', "λ→é")
  print ((,,) 1 2 3, (:) 1 [], compose (+ 1) (* 2) 5, (\(Wrap w) _ -> w) (Wrap 1) ())
  print (size (Point { py = 1, px = 2
}) { px = 7 }, Origin `fits` 1 + 1, unwrap (Wrap True) `fits` 0)
  print $ if True then 1 else 2 + 10 :: Int
  let in print ünï where ünï = "done"
