{-# LANGUAGE BangPatterns, ExistentialQuantification, MultiWayIf, ScopedTypeVariables #-}

-- What generated programs share. It is compiled with every batch, so it is kept small.
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.Array
import Data.Array.ST
import Data.Char (chr, ord)
import Data.IORef
import Data.List (foldl', sortBy, unfoldr)
import Data.Maybe
import Data.STRef

-- Runs a program on several inputs, some of them partly undefined.
run :: Int -> (Int -> Int -> [Int] -> Int -> IO ()) -> IO ()
run seed program = do
  say seed
  forM_ inputs $ \(x, y, list, z) -> putStr "| " >> attempt (program x y list z)
  putStr "\n"
{-# NOINLINE run #-}

inputs :: [(Int, Int, [Int], Int)]
inputs =
  [ (0, 0, [], 0), (1, 2, [3], 4), (3, -1, [2, 0, -5, 7], 1), (4, 3, [1, 1, 2], -9)
  , (0, 1, [4, 2], undefined), (2, 2, [1, undefined, 3], undefined), (7, 0, 6 : undefined, 2)
  , (minBound, maxBound, [maxBound, -1], 3), (-2, undefined, undefined, 5) ]

-- Which exception was thrown is not shown, because passes may change that.
attempt :: IO () -> IO ()
attempt action = action `catch` \(_ :: SomeException) -> putStr "! "
{-# NOINLINE attempt #-}

say :: Int -> IO ()
say !n = putStr (shows n " ")
{-# NOINLINE say #-}

opaque :: a -> a
opaque x = x
{-# NOINLINE opaque #-}

-- Thrown only by throwIO, so a handler may tell it from the others.
data Stop = Stop
instance Show Stop where showsPrec _ _ = id
instance Exception Stop

class Digest a where digest :: a -> Int
instance Digest Int where digest n = n
instance Digest Bool where digest b = if b then 1 else 0
instance Digest Char where digest = ord
instance Digest Integer where digest n = fromInteger (n `rem` 1000000007)
instance Digest Double where
  digest x | abs x < 1e12 = truncate (x * 4096) + digest (1 / x > 0)
           | otherwise = digest (x > 0) + 2 * digest (x < 0)
instance Digest a => Digest (Maybe a) where digest = maybe 5 ((* 3) . digest)
instance Digest a => Digest [a] where digest = foldl' (\total x -> total * 31 + digest x) 7
instance (Digest a, Digest b) => Digest (a, b) where digest (x, y) = digest x * 17 + digest y

newtype Lazy a = Lazy { runLazy :: Int -> (a, Int) }
instance Functor Lazy where fmap = liftM
instance Applicative Lazy where { pure x = Lazy (\s -> (x, s)); (<*>) = ap }
instance Monad Lazy where m >>= k = Lazy (\s -> let (x, t) = runLazy m s in runLazy (k x) t)

newtype Eager a = Eager { runEager :: Int -> (a, Int) }
instance Functor Eager where fmap = liftM
instance Applicative Eager where { pure x = Eager (\s -> (x, s)); (<*>) = ap }
instance Monad Eager where m >>= k = Eager (\s -> case runEager m s of (x, t) -> runEager (k x) t)

pureIO :: a -> IO a
pureIO = pure

pureST :: a -> ST s a
pureST = pure

pureLazy :: a -> Lazy a
pureLazy = pure

pureEager :: a -> Eager a
pureEager = pure

newBoxed :: a -> ST s (STArray s Int a)
newBoxed = newArray (0, 3)

newUnboxed :: Int -> ST s (STUArray s Int Int)
newUnboxed = newArray (0, 3)
