{-# LANGUAGE DatatypeContexts, FlexibleContexts, RankNTypes, ScopedTypeVariables #-}
import Control.Exception
import Control.Monad.State
import Data.Functor.Const
import Data.Functor.Identity
import Data.Typeable

type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s
type Table = []

_1 :: Lens (a, b) a
_1 f (a, b) = fmap (\x -> (x, b)) (f a)

set :: Lens s a -> a -> s -> s
set lens x = runIdentity . lens (const (Identity x))

data Ord a => Sorted a = Sorted (Table a) deriving (Eq, Show)
newtype Fix f = In (f (Fix f))
newtype Knot a = Knot (Knot a -> a)

cata :: Functor f => (f a -> a) -> Fix f -> a
cata f (In x) = f (fmap (cata f) x)

fixpoint f = (\k@(Knot g) -> f (g k)) (Knot (\k@(Knot g) -> f (g k)))

-- A signature breaks the cycle, so `pairUp` is generalised before `both` uses it at two types.
both :: Show a => a -> String
both x = pairUp x ++ pairUp 'c'
pairUp y = if null (show y) then both True else show (y, y)

sumSquares xs = go 0 xs
  where go total [] = total
        go total (y : ys) = go (total + square y) ys
        square y = y * y

outer x = let inner :: Int -> String
              inner n = show n ++ show x
          in inner 1

zero :: Num a => a
zero = let z = 0 in z

tick = do { n <- get; put (n + 1); return n }
  :: State Int Int
bump k = modify (+ k) >> gets show

class Default a where
  def :: a
  defs :: [a]
  defs = def : defs
instance Default Int where def = 4
instance Default b => Default (a -> b) where def = const def
instance forall a. (Show a, Default a) => Default (Maybe a) where
  def = if length (show (def :: a)) > 0 then Just def else Nothing

class Marker a
instance Marker Bool

marked :: Marker a => a -> a
marked x = x

main = do
  print (set (_1 . _1) 'z' (('a', 1), 2), getConst (_1 Const (3, ())), Sorted "ab")
  print (cata (maybe 0 (+ 1)) (In (Just (In (Just (In Nothing))))), take 3 (fixpoint (1 :)))
  putStrLn (both () ++ outer 2.5 ++ outer "s")
  print (sumSquares [1, 2 :: Int], sumSquares [0.5], (zero :: Int, zero :: Double))
  let twice f = f . f
      shown x = show x
      count = 3
  print (twice (+ 1) 0, twice not True, shown 'a' ++ shown 1, replicate count 'x', count)
  print (evalState (tick >> tick) 5, runState (bump 2) 1.5, runStateT (bump 1) 1 :: [(String, Int)])
  print (take 2 defs :: [Maybe Int], (def :: () -> Int) (), marked True)
  print (cast [Just 'a'] :: Maybe [Maybe Char], cast [Just 'a'] :: Maybe [Maybe Int])
  result <- try (evaluate (let loop = loop' 0; loop' n = if n > 9 then throw Overflow else loop' (n + 1) in loop))
  print (result :: Either ArithException ())
