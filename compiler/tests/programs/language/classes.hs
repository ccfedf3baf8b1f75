{-# LANGUAGE ExistentialQuantification, FlexibleContexts, FlexibleInstances #-}
{-# LANGUAGE FunctionalDependencies, GeneralizedNewtypeDeriving, RankNTypes #-}
{-# LANGUAGE ScopedTypeVariables, DeriveTraversable, InstanceSigs, KindSignatures #-}
import Control.Exception
import Control.Monad.ST
import Data.STRef

default (Int, Float)

class Show a => Shape a where
  area :: a -> Double
  describe :: Show b => b -> a -> String
  describe label x = show label ++ show x ++ show (area x)
  absent :: a -> Int

newtype Square = Square Double deriving Show
instance Shape Square where area (Square s) = s * s
instance (Shape a, Shape b) => Shape (a, b) where
  area (a, b) = area a + area b
  describe :: c -> (a, b) -> String
  describe _ (a, _) = describe 'p' a

data AnyShape = forall s. Shape s => AnyShape { shape :: s, weight :: Int }

class Container f e | f -> e where
  empty :: f
  insert :: e -> f -> f
  items :: f -> [e]
instance Container [a] a where { empty = []; insert = (:); items = id }
newtype Backwards f = Backwards f
instance Container [e] e => Container (Backwards [e]) e where
  empty = Backwards empty
  insert x (Backwards f) = Backwards (insert x f)
  items (Backwards f) = reverse (items f)

twice x y c = insert x (insert y c)

data Nested a = Flat a | Nest (Nested (a, a)) deriving (Eq, Show)

deepen :: Show a => Int -> a -> String
deepen 0 x = show x
deepen n x = deepen (n - 1) [x]

data Rose (f :: * -> *) a = Rose a (f (Rose f a)) deriving (Functor, Foldable, Traversable)
data Even a b = Stop | Even a (Odd a b) deriving (Eq, Ord, Show)
data Odd a b = Odd b (Even a b) deriving (Eq, Ord, Show)
data Phantom a = Phantom deriving Show

newtype Metres = Metres Int deriving (Eq, Ord, Show, Num, Enum)
newtype Choice a = Choice [a] deriving (Functor, Applicative, Monad, Show)

newtype Church = Church { runChurch :: forall a. (a -> a) -> a -> a }

both :: (forall a. Show a => a -> String) -> (Int, Bool) -> String
both f (a, b) = f a ++ f b

later :: Int -> forall a. Show a => a -> String
later n x = take n (show x)

largest :: forall a. (Bounded a, Show a) => a -> String
largest _ = show (maxBound :: a)

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd 0 = False
isOdd n = isEven (n - 1)

-- The monomorphism restriction lets a later use decide this type.
shared = 2 ^ 70
(identity, nothing) = (\x -> x, Nothing)

data Boom = Boom Int deriving Show
instance Exception Boom

main = do
  let shapes = [AnyShape (Square 2) 1, AnyShape (Square 1, (Square 2, Square 3)) 2]
  mapM_ (\(AnyShape s w) -> putStrLn (describe w s)) [s { weight = 7 } | s <- shapes]
  print (items (twice 'a' 'b' (empty :: Backwards String)), items (twice 1 2 [3]))
  print (Nest (Flat (1, 2)), Nest (Flat (1, 2)) == Flat 1, deepen 3 'x')
  let rose = Rose 1 [Rose 2 [], Rose 3 [Rose 4 []]]
  print (sum (fmap (* 2) rose), fmap length (traverse Just rose))
  print (Even 1 (Odd 'a' Stop) < Even 1 (Odd 'b' Stop), Phantom :: Phantom (Int -> Int))
  print ([Metres 1 + 2 .. 5], do { a <- Choice [1, 2]; b <- Choice "xy"; return (a, b) })
  let three = Church (\f -> f . f . f)
  print (runChurch three (+ 1) 0, case three of Church n -> (n not True, n ('x' :) ""))
  putStrLn (both show (1, True) ++ later 2 (Just 1) ++ largest True)
  print (isEven (10 :: Integer), isOdd (7 :: Double), shared, shared + (1 :: Integer))
  print (identity 'a', identity True, maybe 0 fromEnum (nothing `asTypeOf` Just ()))
  print (2 ^ 64, 1 / 3, (\(x :: Double) -> x / 3) 1)
  print $ runST $ do
    total <- newSTRef 0
    let add x = modifySTRef total (+ x)
    mapM_ add [1 .. 10]
    readSTRef total
  (throwIO (Boom 3) `catch` \(e :: ArithException) -> print e) `catch` \(Boom n) -> print n
  print (absent (Square 1)) `catch` \(_ :: SomeException) -> putStrLn "no method"
