-- The order of a power's multiplications decides its rounding. This output is that of ghc -O.
module Main (main) where

fourth :: Num a => a -> a
fourth x = x ^ 4

raised :: Double -> Int -> Double
raised x n = x ^ n
{-# NOINLINE raised #-}

main :: IO ()
main = do
  let xs = [n / 7 | n <- [1 .. 12]] :: [Double]
  print [(x ^ 2, x ^ 3, x ^ 4, x ^ 5, x ^ 6) | x <- xs]
  print (map (^ 4) xs, map (^ (5 :: Int)) xs, [(^) x (4 :: Integer) | x <- xs])
  print (map fourth xs, map fourth [n / 7 :: Float | n <- [1 .. 12]], fourth (3 :: Integer))
  print [(raised x 4, raised x 5) | x <- xs]
  print [(x ^^ 4, x ^^ 5, x ^^ (-4)) | x <- xs]
