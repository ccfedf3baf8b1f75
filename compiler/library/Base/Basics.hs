-- Booleans, Maybe, Either, pairs and function combinators.

infixr 9 .
infixr 3 &&
infixr 2 ||
infixr 0 $, $!

data Bool = False | True
  deriving (Eq, Ord, Show, Read)

data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read)

data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

(&&) :: Bool -> Bool -> Bool
a && b = if a then b else False

(||) :: Bool -> Bool -> Bool
a || b = if a then True else b

not :: Bool -> Bool
not a = if a then False else True

otherwise :: Bool
otherwise = True

maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent present option = case option of
  Nothing -> absent
  Just x -> present x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either onLeft onRight choice = case choice of
  Left x -> onLeft x
  Right y -> onRight y

fst :: (a, b) -> a
fst (first, _) = first

snd :: (a, b) -> b
snd (_, second) = second

curry :: ((a, b) -> c) -> a -> b -> c
curry f first second = f (first, second)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) outer inner = \x -> outer (inner x)
{-# INLINE (.) #-}

flip :: (a -> b -> c) -> b -> a -> c
flip f second first = f first second

($) :: (a -> b) -> a -> b
f $ x = f x

($!) :: (a -> b) -> a -> b
f $! !x = f x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

until :: (a -> Bool) -> (a -> a) -> a -> a
until finished step = go
  where
    go x = if finished x then x else go (step x)
