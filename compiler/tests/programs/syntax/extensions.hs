{-# LANGUAGE BangPatterns, LambdaCase, MultiWayIf, TupleSections, -- a comment
             RecordWildCards, NamedFieldPuns #-}
{-# language NPlusKPatterns, NumericUnderscores, BinaryLiterals, BlockArguments #-}
{-# LANGUAGE EmptyCase, KindSignatures, InstanceSigs, UnicodeSyntax, ImportQualifiedPost #-}
{-# OPTIONS_GHC -Wno-everything -XMagicHash -XUnboxedTuples -XScopedTypeVariables #-}
import Data.List qualified as L
import GHC.Exts

data Config = Config { width, height :: Int, title :: String }
data Void
newtype Tagged (f :: * -> *) a = Tagged a

instance Functor (Tagged f) where
  fmap :: (a -> b) -> Tagged f a -> Tagged f b
  fmap f (Tagged x) = Tagged (f x)

absurd :: Void -> a
absurd v = case v of {}

area ∷ Config → Int
area Config { width, .. } = width * height + length title

factorial :: Int -> Int
factorial 0 = 1
factorial (n + 1) = (n + 1) * factorial n

total :: Int -> [Int] -> Int
total !acc [] = acc
total !acc (x : xs) = total (acc + x) xs

(!) :: [a] -> Int -> a
xs ! i = xs !! i

both :: Int# -> (# Int#, Int #)
both n = (# n -# -1#, I# (n *# 2#) #)

sign :: Int -> String
sign n = if | n < 0 -> if | n < -9 -> "very negative"
                          | n < -5 -> "quite negative"
                          | otherwise -> "negative"
            | n == 0 -> "zero"
            | otherwise -> "positive"

main :: IO ()
main = do
  let width = 3; title = "ab"
  print (area Config { height = 4, .. }, area (Config 1 1 "") { width })
  print (factorial 5, total 0 [1 .. 10], "abc" ! 1, 1_000_000, 0b101, 0x_ff, 1_0.2_5)
  print (map (,'x',) [1] <*> [True], map (\case { 0 -> "none"; _ -> "some" }) [0, 1])
  print (map sign [-10, -1, 0, 1], L.sort "cab")
  case both 4# of (# a, b #) -> print (I# a, b)
  n :: Double <- return 1
  let Tagged m = fmap (+ n) (Tagged 1 :: Tagged Maybe Double)
  flip mapM_ [m] \k -> id do print k
