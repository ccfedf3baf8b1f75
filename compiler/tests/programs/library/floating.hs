-- Showing, reading, rounding and taking apart floating-point numbers.
import Data.Complex
import Numeric
import Text.Printf

digest :: Show a => a -> Int
digest = foldl (\h c -> (h * 31 + fromEnum c) `mod` 1000000007) 7 . show

seeds :: [Integer]
seeds = take 1500 (iterate (\n -> (n * 6364136223846793005 + 1442695040888963407) `mod` 2 ^ 64) 1)

doubles :: [Double]
doubles = [encodeFloat (n `div` 2048) (fromInteger (n `div` 7 `mod` 2100) - 1130) | n <- seeds]
  ++ [2 ^^ p | p <- [-1022, -1000 .. 1023 :: Int]] ++ [10 ^^ p | p <- [-30 .. 30 :: Int]]

floats :: [Float]
floats = [encodeFloat (n `div` 2 ^ 40) (fromInteger (n `div` 7 `mod` 275) - 172) | n <- seeds]

main :: IO ()
main = do
  print [0, -0, 0.1, 0.09, 1e7, 9999999, 1e23, 5e-324, 1.7976931348623157e308, 1 / 0, -1 / 0, 0 / 0, 123.456 :: Double]
  print (Just (-1.5 :: Double), Just (-0 :: Float), [1e-45, 3.4028235e38, 0.1, 16777216 :: Float])
  print (digest doubles, digest floats, all (\x -> read (show x) == x) doubles, all (\x -> read (show x) == x) floats)
  print (digest (map decodeFloat doubles), digest (map decodeFloat floats), digest (map toRational doubles))
  print (digest [(truncate x, round x, floor (-x), ceiling x :: Integer) | x <- doubles], digest [(exponent x, significand x) | x <- floats])
  print [(round x, truncate x, floor x, ceiling x :: Int) | x <- [0.5, 1.5, 2.5, -0.5, -1.5, -2.7, 3 :: Double]]
  print (properFraction (-3.75 :: Double) :: (Int, Double), properFraction (1e20 :: Double) :: (Integer, Double), properFraction (2.5 :: Float) :: (Int, Float))
  print (map read ["1", "-2.5e-3", "0x10", "1e400", "1e-400", "NaN", "-Infinity", " ( 2.4703282292062328e-324 ) "] :: [Double])
  print (fromInteger (2 ^ 65 - 1) :: Double, fromRational (1 / 3) :: Float, realToFrac (0.1 :: Float) :: Double)
  print ([1, 1.5 .. 3.2 :: Double], [0.1 .. 1 :: Double], [0.1, 0.2 .. 1 :: Double], [3, 2 .. 0.6 :: Float])
  print ([atan2 y x | y <- [-1, -0, 0, 1], x <- [-1, -0, 0, 1 :: Double]], 1.1 ^ (13 :: Int) :: Double, logBase 2 1024 :: Double)
  print (scaleFloat 10000 (1 :: Double), isDenormalized (5e-324 :: Double), isNegativeZero (-0 :: Float), max (0 / 0) (1 :: Double))
  print (digest [f p x "" | f <- [showEFloat, showFFloat, showGFloat, showFFloatAlt], p <- [Nothing, Just 0, Just 1, Just 4], x <- [0, 0.5, 0.25, 0.35, 0.0004, 0.05, 9.99999, -1234.5, 1e21, 12 :: Double]])
  print (floatToDigits 10 (1234.5 :: Double), floatToDigits 2 (0.625 :: Double), floatToDigits 16 (0.1 :: Float), showHex (48879 :: Int) "", readHex "fFx" :: [(Int, String)], readFloat "1.5e1z" :: [(Double, String)])
  let z = 3 :+ (-4) :: Complex Double
  print (z * z, z / (1 :+ 2), z / (1e200 :+ 1e199), abs z, signum z, sqrt z, polar z, magnitude (1e300 :+ 1e300 :: Complex Double))
  print [fmap (\x -> round (x * 1e9) :: Int) (f z) | f <- [exp, log, sin, cos, tan, asin, acos, atan, sinh, tanh, asinh, acosh, atanh, (** z)]]
  printf "%d|%5d|%-5d|%05d|%+d|% d|%.3d|%x|%#X|%#o|%b|%u|%*d|%c|%%\n" (1 :: Int) (-2 :: Int) (3 :: Integer) (-4 :: Int) (5 :: Int) (6 :: Int) (7 :: Int) (-1 :: Int) (255 :: Int) (8 :: Int) (5 :: Int) (9 :: Word) (4 :: Int) (1 :: Int) 'x'
  printf "%f|%.2f|%8.3f|%-8.1f|%08.2f|%e|%.3E|%g|%g|%.2g|%.0f|%v\n" (1e21 :: Double) (2.675 :: Double) (pi :: Double) (0.25 :: Float) (-1.5 :: Double) (12.5 :: Double) (1e-5 :: Double) (0.01 :: Double) (1.5 :: Double) (123.456 :: Double) (2.5 :: Double) (1.5 :: Double)
  putStrLn (printf "%s|%6s|%-6s|%5.2s|%3c" "a" "bc" "de" "fgh" 'i')
