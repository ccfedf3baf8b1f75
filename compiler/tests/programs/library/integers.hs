-- Integer at the edges of a word, the sized types, bits and fractions.
import Control.Exception
import Data.Bits
import Data.Int
import Data.Ratio
import Data.Word

attempt :: Show a => a -> IO ()
attempt x = (evaluate (length (show x)) >> print x) `catch` \e ->
  putStrLn (takeWhile (/= '\n') (show (e :: SomeException)))

digest :: Show a => a -> Int
digest = foldl (\h c -> (h * 31 + fromEnum c) `mod` 1000000007) 7 . show

edges :: [Integer]
edges = [s * (2 ^ p + d) | p <- [0, 2, 31, 32, 62, 63, 64, 127, 200], d <- [-1, 0, 1], s <- [1, -1]]

{-# NOINLINE survey #-}
survey :: (Integral a, Bits a, Show a) => [a] -> [Int]
survey xs =
  [ digest [(a + b, a - b, a * b, compare a b, a == b, a <= b) | a <- xs, b <- xs]
  , digest [(quot a b, rem a b, div a b, mod a b, quotRem a b, divMod a b) | a <- xs, b <- xs, b /= 0, b /= -1]
  , digest [(a .&. b, a .|. b, xor a b) | a <- xs, b <- xs]
  , digest [(negate a, abs a, signum a, complement a, popCount a, even a, toInteger a) | a <- xs]
  , digest [(shiftL a n, shiftR a n, rotateL a n, rotate a (-n), testBit a n, clearBit a n) | a <- xs, n <- [0, 1, 7, 31, 63, 64, 70]]
  , digest [(fromIntegral a :: Int, fromIntegral a :: Word, fromIntegral a :: Int8) | a <- xs]
  ]

main :: IO ()
main = do
  print (survey edges, digest [(gcd a b, lcm a b, quotRem a (-1), mod a (-1)) | a <- edges, b <- edges])
  print (survey (map fromInteger edges :: [Int]), survey (map fromInteger edges :: [Word64]))
  print (survey (map fromInteger edges :: [Int32]), survey (map fromInteger edges :: [Word8]))
  print (product [1 .. 30 :: Integer], Just (-2 ^ 64 :: Integer), Just (minBound :: Int), -123456789012345678901234567890)
  print (read (show (7 ^ 5000)) == (7 ^ 5000 :: Integer), digest (3 ^ 20000), (-1) ^ (2 ^ 70 + 1), 0 ^ 0)
  print (countLeadingZeros (1 :: Word16), countTrailingZeros (0 :: Int8), countLeadingZeros (0 :: Int), minBound :: Int16, maxBound :: Word32)
  print ([maxBound - 2 ..] :: [Int], [minBound + 3, minBound + 1 ..] :: [Int], [minBound, 0 .. maxBound] :: [Int])
  print ([10, 7 .. 0 :: Int], [1, 3 .. 0 :: Int], take 3 [5, 5 .. 5 :: Int], [250 :: Word8 ..], [3, 2 :: Word ..], [maxBound - 1 :: Word ..])
  print ([2 ^ 63 - 2 .. 2 ^ 63 :: Integer], [5, 3 .. -2 :: Integer], ['a', 'e' .. 'z'], [False ..], [GT, EQ ..])
  print (3 % 4 + 1 % 6, Just (3 % (-6)), recip (-2 % 3), map round [1 % 2, 3 % 2, -5 % 2, 7 % 3], floor (-7 % 2), ceiling (7 % 2))
  print (approxRational pi 0.001, approxRational (-0.3) 0.05, [1 % 2 .. 3], read "-3 % 6" :: Rational, 2 ^^ (-3) :: Rational)
  mapM_ attempt [div 1 0, mod 1 0, quot minBound (-1), rem minBound (-1), succ maxBound, 2 ^ (-1), shiftL 1 (-1), fromEnum (maxBound :: Word) :: Int]
  mapM_ attempt [div (2 ^ 70) 0, fst (quotRem 1 0), numerator (1 % 0) :: Integer]
  mapM_ attempt [toEnum 300, succ 127, div minBound (-1), pred minBound :: Int8]
