-- Generic application at every mismatch of arity, and values that do not fit in registers.
module Main (main) where

{-# NOINLINE opaque #-}
opaque :: a -> a
opaque x = x

{-# NOINLINE nine #-}
nine :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> [Int]
nine a b c d e f g h i = [a, b, c, d, e, f, g, h, i]

{-# NOINLINE five #-}
five :: Int -> Int -> Int -> Int -> Int -> [Int]
five a b c d e = [a, b, c, d, e]

{-# NOINLINE staged #-}
staged :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> [Int]
staged a = opaque (\b c -> opaque (\d e f g -> opaque (\h -> [a, b, c, d, e, f, g, h])))

rotate :: Int -> Double -> Double -> Double -> Double -> Double -> Double -> Double -> Double
       -> Double -> Float -> Int -> Int -> Int -> Int -> Int -> Int -> (Double, Float, Int)
rotate 0 a b c d e f g h i x p q r s t u =
  (a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i, x, p - q + r * s - t * u)
rotate n a b c d e f g h i x p q r s t u = turn n b c d e f g h i (a + 1) (x / 2) q r s t u (p + 1)

turn :: Int -> Double -> Double -> Double -> Double -> Double -> Double -> Double -> Double
     -> Double -> Float -> Int -> Int -> Int -> Int -> Int -> Int -> (Double, Float, Int)
turn n a b c d e f g h i x p q r s t u
  | odd n = rotate (n - 1) b a c d e f g h i x q p r s t u
  | otherwise = rotate (n - 1) a b c d e f g i h x p q r s u t

data Wide = A | B Int | C | D Int | E | F Int | G | H Int | I | J Int Int deriving (Eq, Ord, Show)

data Full = P1 Int | P2 Int | P3 Int | P4 Int | P5 Int | P6 Int | P7 Int | P8 Int deriving (Eq, Ord, Show)

data Nullary = N0 | N1 | N2 | N3 | N4 | N5 | N6 | N7 | N8 deriving (Eq, Ord, Show, Enum, Bounded)

main :: IO ()
main = do
  print (opaque nine 1 2 3 4 5 6 7 8 9)
  print (opaque (opaque (opaque nine 1) 2 3 4 5 6 7) 8 9)
  print (opaque (opaque (opaque nine 1 2) 3) 4 5 6 7 8 9)
  print (opaque (opaque five 1) 2 3 4 5, opaque (opaque five 1 2) 3 4 5)
  print (opaque (opaque five 1 2 3) 4 5, opaque (opaque (opaque five 1 2 3) 4) 5)
  print (opaque staged 1 2 3 4 5 6 7 8, opaque (opaque staged 1 2) 3 4 5 6 7 8)
  print (sum [sum (f 9) | n <- [1 .. 20000], let f = opaque (opaque nine n n) n 4 5 6 7 8])
  print (rotate (opaque 11) 1 2 3 4 5 6 7 8 9 4096 1 2 3 4 5 6)
  let wide = opaque [A, B 1, C, D 2, E, F 3, G, H 4, I, J 5 6]
      full = opaque [P1 8, P2 7, P3 6, P4 5, P5 4, P6 3, P7 2, P8 1]
  print (wide, [length (filter (< w) wide) | w <- wide])
  print (full, [length (filter (< f) full) | f <- full])
  print (opaque [minBound .. maxBound :: Nullary], map fromEnum (opaque [N8, N6, N0]))
  print [(n `div` 8, n `mod` 8, n `div` 7, n `mod` 7) | n <- opaque [minBound, -15, -14, -1, 0, 15, maxBound :: Int]]
  print [(n `div` d, n `mod` d) | n <- opaque [-7, 7, 6 :: Int], d <- opaque [-2, 3]]
