-- Old objects that come to point to young ones, and exceptions that cross thunks.
module Main (main) where

import Control.Exception
import Control.Monad
import Data.Array
import Data.Array.ST
import Data.IORef
import System.Environment

-- A large array, written at scattered places while collections promote it.
scatter :: Int -> Int -> Array Int [Int]
scatter size writes = runSTArray $ do
  table <- newArray (0, size - 1) []
  forM_ [1 .. writes] $ \n -> do
    let at = n * 7919 `mod` size
    old <- readArray table at
    writeArray table at $! n : take 2 old
  return table

-- Selector thunks, some of which select themselves.
tangle :: Int -> (Int, [Int])
tangle n = (total, kept)
  where
    (stuck, _) = (stuck, n) :: (Int, Int)
    (kept, rest) = span (< n) [1 .. 2 * n]
    total = length (stuck : rest)

attempt :: Int -> IO String
attempt value = either describe show <$> try (evaluate value)
  where
    describe :: SomeException -> String
    describe = takeWhile (/= '\n') . show

retry :: Int -> IO Int
retry 0 = return 0
retry n = throwIO Overflow `catch` \e -> if e == Overflow then retry (n - 1) else return n

main :: IO ()
main = do
  args <- getArgs
  let scale = head (map read args ++ [20000]) :: Int
  print (sum (map sum (elems (scatter 5000 (5 * scale)))), scatter 40 scale ! 3)

  cells <- mapM (newIORef . pure) [1 .. 50]
  forM_ [1 .. scale `div` 10] $ \n -> forM_ cells $ \cell -> modifyIORef' cell (\(x : _) -> [x + n])
  print . sum . concat =<< mapM readIORef cells

  let (count, kept) = tangle scale
  print (sum kept, count)

  let chain = scanl (\total n -> total + 100 `div` n) 0 [scale, scale - 1 .. -3]
  mapM_ (putStrLn <=< attempt . (chain !!)) [scale + 3, scale + 1, scale, scale + 2, scale + 3]

  let knot = knot + scale
  replicateM_ 2 (putStrLn =<< attempt knot)
  print =<< retry scale
  print (foldr (+) 0 [1 .. 10 * scale], length (show (product [1 .. toInteger scale `div` 10])))
