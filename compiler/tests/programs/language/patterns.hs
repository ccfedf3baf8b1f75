{-# LANGUAGE BangPatterns, LambdaCase, MultiWayIf, NPlusKPatterns, TupleSections #-}
{-# LANGUAGE MagicHash, UnboxedTuples #-}
import Control.Exception
import GHC.Exts

data Tree a = Leaf | Node (Tree a) a (Tree a)
data Strict = Strict !Int Int
newtype Wrapped = Wrapped Bool
data Record a = One { key :: a, size :: Int } | Two { size :: Int, other :: Char } deriving Show

overlap :: [Int] -> Maybe Bool -> Int
overlap [] (Just True) = 1
overlap _ Nothing = 2
overlap (0 : rest) _ | [x] <- rest, let y = x * 2, y > 4 = y
overlap whole@(x : _) (Just False)
  | x < 0 = negative
  | x > 9 = length whole
  where negative = -x
overlap [_, -1] _ = 5
overlap _ _ = 6

number :: (Eq a, Fractional a) => a -> String
number 0 = "zero"
number (-1.5) = "minus"
number _ = "other"

big :: Integer -> Int
big 0 = 0
big 9223372036854775807 = 1
big 9223372036854775808 = 2
big (-9223372036854775808) = 3
big (-9223372036854775809) = 4
big _ = 5

word "" = 0
word "a\0\955" = 1
word ('a' : _) = 2
word "b" = 3
word _ = 4

factorial 0 = 1
factorial (n + 1) = (n + 1) * factorial n

quotRem# :: Int# -> Int# -> (# Int#, Int #)
quotRem# _ 0# = error "zero"
quotRem# a b = let q = quotInt# a b in (# q, I# (a -# q *# b) #)

first : second : _ = fibs where fibs = 1 : 2 : zipWith (+) fibs (tail fibs)
Just alone = lookup 1 [(1, "alone")]

defined :: a -> IO Char
defined x = either failed (const 'y') <$> try (evaluate x)
  where failed e = const 'n' (e :: SomeException)

main = do
  print [overlap l m | l <- [[], [0, 3], [0, 1], [-4], [10, 1], [1, -1]], m <- [Just True, Just False]]
  print (map number [0, -1.5, 2 :: Double], map number [0, -3 / 2, 2 :: Rational])
  print (map big [0, 2 ^ 63 - 1, 2 ^ 63, -2 ^ 63, -2 ^ 63 - 1, 1], map word ["", "a\0\955", "a", "b", "c"])
  print (factorial 20, first, second, alone, -0.0 :: Double, 1.25e-3 :: Rational, 1e400 :: Double)
  print (18446744073709551617 :: Int, -1 :: Word, 16777217 :: Float, 123456789012345678901234567890)
  print (case quotRem# 17# 5# of (# q, r #) -> (I# q, r), let !(I# n) = 3 in I# (n *# n))
  print (let (evens, odds) = (0 : map succ odds, map succ evens) in take 4 odds)
  print ([x | Just x <- [Just 1, Nothing, Just 3], let y = x * x, odd y], [(a, b) | a <- "ab", b <- [1, 3 .. 5]])
  print (do { Just x <- [Just 1, Nothing]; (y, 'a') <- [(x, 'a'), (x, 'b')]; return y })
  print ((One 'k' 1) { key = "changed" }, [r { size = 9 } | r <- [One () 1, Two { other = 'o', size = 2 }]])
  print (map (, 'm', ) [1] <*> "z", map (`div` 2) [7], map (2 ^) [3], map (subtract 1) [1])
  print (map (\case { Leaf -> 0; Node _ x _ -> if | x > 1 -> 2 | otherwise -> 1 }) [Leaf, Node Leaf 1 Leaf])
  putStrLn =<< sequence
    [ defined ((\ ~(_, _) -> ()) undefined), defined ((\(_, _) -> ()) undefined)
    , defined ((\(Wrapped _) -> ()) undefined), defined ((\ !_ -> ()) undefined)
    , defined (Strict undefined 1), defined (Strict 1 undefined), defined (Strict undefined)
    , defined (let Just _x = Nothing in ()), defined (let !(Just _x) = Nothing in ())
    , defined (let (a, Just _b) = (1, Nothing) in a), defined (let !xs = undefined : xs in ())
    , defined (key (Two 1 'c')), defined (size One { key = 1 }), defined One { key = 1 }
    , defined ((Two 1 'c') { key = 1 }), defined (factorial (-1)), defined (undefined `seq` ())
    , defined (overlap undefined Nothing), defined (case undefined of _ -> ())
    , defined (let _n = quotRem# 1# 0# in ()), defined (I# (error "unboxed"))
    ]
