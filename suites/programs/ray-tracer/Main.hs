-- Ray-traces a field of spheres and pyramids with shadows, mirrors and glass, and prints a thumbnail of the picture.
module Main (main) where

import Data.Array
import Data.List (foldl')
import Geometry
import Shading
import System.Environment (getArgs)
import Vector

scene :: Scene
scene = Scene (hierarchy (centrepieces ++ ground ++ concatMap ornament spots)) lamps
  where
    centrepieces =
      [ (Sphere (V 0 1.2 0) 1.2, Glass 1.5)
      , (Sphere (V (-2.8) 1 1.5) 1, Mirror (V 0.9 0.8 0.6))
      , (Sphere (V 2.7 1 1) 1, Matte (const (V 0.8 0.2 0.2)) 40)
      ]
    ground = [(shape, Matte tiles 0) | shape <- fan (V 0 0 0) (square (V 0 0 0) 12)]
    tiles (V x _ z) = if even (floor x + floor z :: Int) then V 0.9 0.9 0.9 else V 0.2 0.25 0.2
    spots = [(i, j) | i <- [-5 .. 5], j <- [-3 .. 5], i * i + j * j > 10]
    lamps = [Lamp (V 6 9 (-6)) (V 0.7 0.7 0.6), Lamp (V (-7) 5 (-3)) (V 0.3 0.3 0.4)]

ornament :: (Int, Int) -> [(Shape, Material)]
ornament (i, j) = case (i * 7 + j * 13) `mod` 3 of
  0 -> [(shape, paint) | shape <- fan (base + V 0 0.8 0) (square base 0.35)]
  1 -> [(Sphere (base + V 0 0.3 0) 0.3, paint)]
  _ -> [(Sphere (base + V 0 0.25 0) 0.25, Mirror colour)]
  where
    base = V (1.3 * fromIntegral i) 0 (1.3 * fromIntegral j)
    colour = V (channel 3) (channel 5) (channel 7)
    channel k = 0.3 + 0.07 * fromIntegral ((i * k + j * j) `mod` 10)
    paint = Matte (const colour) 12

square :: V -> Double -> [V]
square centre r = [centre + V (r * x) 0 (r * z) | (x, z) <- [(-1, -1), (1, -1), (1, 1), (-1, 1)]]

fan :: V -> [V] -> [Shape]
fan apex rim = zipWith (Triangle apex) rim (tail (cycle rim))

-- The ray through a point of the screen, whose coordinates run from -1 to 1.
camera :: V -> V -> Double -> Double -> Ray
camera eye target u v = Ray eye (unit (ahead + (0.6 * u) *^ right + (0.45 * v) *^ up))
  where
    ahead = unit (target - eye)
    right = unit (cross (V 0 1 0) ahead)
    up = cross ahead right

-- The radical inverse, which spreads a pixel's samples evenly.
halton :: Int -> Int -> Double
halton _ 0 = 0
halton base n = (fromIntegral (n `mod` base) + halton base (n `div` base)) / fromIntegral base

pixel :: Int -> Int -> Int -> Int -> Int -> V
pixel width height samples x y = recip (fromIntegral samples) *^ foldl' (+) 0 (map sample [1 .. samples])
  where
    sample k = trace scene 5 (camera (V 0.5 3 (-8)) (V 0 0.7 0) (across x width (halton 2 k)) (negate (across y height (halton 3 k))))
    across i size jitter = 2 * (fromIntegral i + jitter) / fromIntegral size - 1

grey :: V -> Int
grey colour = min 255 (round (255 * sqrt (dot colour (V 0.21 0.72 0.07))))

main :: IO ()
main = do
  [width, height, samples] <- map read <$> getArgs
  let (columns, rows) = (min 48 width, min 16 height)
      add (total, count) g = let total' = total + g; count' = count + 1 in total' `seq` count' `seq` (total', count')
      cells =
        accumArray add (0, 0) ((0, 0), (rows - 1, columns - 1)) $
          [ ((y * rows `div` height, x * columns `div` width), grey (pixel width height samples x y))
          | y <- [0 .. height - 1]
          , x <- [0 .. width - 1]
          ]
      glyph (total, count) = "@%#*+=-:,." !! (total `div` count * 10 `div` 256)
  putStr (unlines [[glyph (cells ! (r, c)) | c <- [0 .. columns - 1]] | r <- [0 .. rows - 1]])
  putStrLn ("brightness " ++ show (sum (map fst (elems cells))))
