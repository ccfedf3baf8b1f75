-- Boxed, unboxed and mutable arrays, and references.
import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unboxed
import Data.IORef
import Data.Int
import Data.STRef
import Data.Word

attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \(ErrorCall message) -> putStrLn message

sieve :: Int -> UArray Int Bool
sieve n = runSTUArray $ do
  marks <- newArray (2, n) True
  forM_ [2 .. n] $ \i -> do
    prime <- readArray marks i
    when prime $ forM_ [2 * i, 3 * i .. n] $ \j -> writeArray marks j False
  return marks

-- Two runs with nothing to tell them apart must not share their reference.
counted :: Int -> Int
counted n = runST (newSTRef 0 >>= \r -> modifySTRef r (+ n) >> readSTRef r)

main :: IO ()
main = do
  let fibs = listArray (0, 80) (0 : 1 : [fibs ! (i - 1) + fibs ! (i - 2) | i <- [2 ..]]) :: Array Int Integer
      grid = array ((0, 'a'), (1, 'c')) [((i, c), [c]) | i <- [0, 1], c <- "abc"] :: Array (Int, Char) String
      counts = accumArray (+) 0 (-1, 2) [(i `mod` 4 - 1, i) | i <- [1 .. 10]] :: UArray Int Int
  print (fibs ! 80, sum fibs, grid // [((1, 'b'), "x")], Just counts, accum (-) counts [(0, 1)], amap negate counts < counts)
  print (ixmap (1, 2) (\i -> (i - 1, 'c')) grid :: Array Int String, fmap length grid == fmap (const 1) grid, listArray (1, 0) [] :: Array Int ())
  print (range ((0, 0, 0), (1, 0, 1)), index ((0, 0, 0, 0), (2, 3, 4, 5)) (1, 2, 3, 4), rangeSize ((1, 5), (2, 3)), inRange (LT, EQ) GT)
  print ([i | (i, True) <- assocs (sieve 140)], counted 1, counted 2)
  print (elems (listArray (0, 2) [-128, 127] :: UArray Int Int8), elems (listArray (0, 1) [65535, 1] :: UArray Int Word16), elems (listArray (0, 1) [-1, 2] :: UArray Int Int32))
  print (elems (listArray (0, 1) "\x10ffffz" :: UArray Int Char), elems (listArray (0, 1) [0.5, -2] :: UArray Int Float), elems (listArray (0, 0) [maxBound] :: UArray Int Word64))
  cells <- newListArray (1, 3) [1.5, 2.5, 3.5] :: IO (IOUArray Int Double)
  before <- freeze cells :: IO (UArray Int Double)
  boxed <- freeze cells :: IO (Array Int Double)
  writeArray cells 2 0
  copy <- thaw boxed :: IO (IOArray Int Double)
  writeArray copy 1 9
  liftM2 (,) (getAssocs cells) (mapArray (* 2) copy >>= getElems) >>= \now -> print (before, boxed, now, cells == cells)
  total <- newIORef 0
  atomicModifyIORef' total (\n -> (n + 1, n)) >>= \old -> readIORef total >>= \new -> print (old, new :: Int)
  attempt (grid ! (2, 'a'))
  attempt (index (0, 3) (5 :: Integer))
  attempt ((listArray (0, 1) "a" :: Array Int Char) ! 1)
