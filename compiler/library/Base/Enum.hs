-- Enum and Bounded.

class Bounded a where
  minBound, maxBound :: a

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom first = map toEnum (enumFrom (fromEnum first))
  enumFromThen first second = map toEnum (enumFromThen (fromEnum first) (fromEnum second))
  enumFromTo first limit = map toEnum (enumFromToInt (fromEnum first) (fromEnum limit))
  enumFromThenTo first second limit =
    map toEnum (enumFromThenToInt (fromEnum first) (fromEnum second) (fromEnum limit))

enumToBound :: (Enum a, Bounded a) => a -> [a]
enumToBound first = enumFromTo first maxBound

enumThenToBound :: (Enum a, Bounded a, Ord a) => a -> a -> [a]
enumThenToBound first second =
  enumFromThenTo first second (if second >= first then maxBound else minBound)

badEnumArgument :: Addr# -> a
badEnumArgument method = error ("Prelude.Enum." ++ unpackOnto method ": bad argument")

instance Bounded Int where
  minBound = I# -9223372036854775808#
  maxBound = I# 9223372036854775807#

instance Enum Int where
  succ n = if n == maxBound then noSuccessor "Prelude."# "Int"# else n + 1
  pred n = if n == minBound then noPredecessor "Prelude."# "Int"# else n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom = enumToBound
  enumFromThen = enumThenToBound
  enumFromTo = enumFromToInt
  enumFromThenTo = enumFromThenToInt

noSuccessor, noPredecessor :: Addr# -> Addr# -> a
noSuccessor prefix name =
  error (unpackOnto prefix ("Enum.succ{" ++ unpackOnto name "}: tried to take `succ' of maxBound"))
noPredecessor prefix name =
  error (unpackOnto prefix ("Enum.pred{" ++ unpackOnto name "}: tried to take `pred' of minBound"))

enumFromToInt :: Int -> Int -> [Int]
enumFromToInt (I# first) (I# limit) =
  if isTrue# (first ># limit) then [] else intsUntil first 1# limit

enumFromThenToInt :: Int -> Int -> Int -> [Int]
enumFromThenToInt first@(I# first#) second limit
  | if second >= first then first > limit else first < limit = []
  | second == first = repeat first
  | otherwise = case (second - first, finalInt first second limit) of
      (I# step, I# final) -> intsUntil first# step final

-- The last member of a sequence that has one. Unsigned distances cannot overflow.
finalInt :: Int -> Int -> Int -> Int
finalInt first second limit
  | second > first = limit - spare (limit - first) (second - first)
  | otherwise = limit + spare (first - limit) (first - second)
  where
    spare (I# distance) (I# step) = I# (word2Int# (remWord# (int2Word# distance) (int2Word# step)))

intsUntil :: Int# -> Int# -> Int# -> [Int]
intsUntil n step final
  | isTrue# (n ==# final) = [I# n]
  | otherwise = I# n : intsUntil (n +# step) step final

instance Enum Integer where
  succ n = n + 1
  pred n = n - 1
  toEnum (I# n) = IS n
  fromEnum = integerToInt
  enumFrom first = integersFrom first 1
  enumFromThen first second = integersFrom first (second - first)
  enumFromTo = enumFromToInteger
  enumFromThenTo first second limit
    | second >= first = takeWhile (<= limit) (enumFromThen first second)
    | otherwise = takeWhile (>= limit) (enumFromThen first second)

integersFrom :: Integer -> Integer -> [Integer]
integersFrom !n step = n : integersFrom (n + step) step

enumFromToInteger :: Integer -> Integer -> [Integer]
enumFromToInteger n limit = if n > limit then [] else n : enumFromToInteger (n + 1) limit

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10ffff'

instance Enum Char where
  succ c = if c == maxBound then badEnumArgument "Char.succ"# else unsafeChr (ord c + 1)
  pred c = if c == minBound then badEnumArgument "Char.pred"# else unsafeChr (ord c - 1)
  toEnum = chr
  fromEnum = ord
  enumFrom = enumToBound
  enumFromThen = enumThenToBound
  enumFromTo = enumFromToChar

enumFromToChar :: Char -> Char -> [Char]
enumFromToChar c limit =
  if c > limit then [] else c : enumFromToChar (unsafeChr (ord c + 1)) limit

instance Enum () where
  succ _ = badEnumArgument "().succ"#
  pred _ = badEnumArgument "().pred"#
  toEnum n = if n == 0 then () else badEnumArgument "().toEnum"#
  fromEnum () = 0
  enumFrom = enumToBound
  enumFromThen = enumThenToBound

instance Bounded Bool where
  minBound = False
  maxBound = True

instance Enum Bool where
  succ b = if b then badEnumArgument "Bool.succ"# else True
  pred b = if b then False else badEnumArgument "Bool.pred"#
  toEnum n = case n of { 0 -> False; 1 -> True; _ -> badEnumArgument "Bool.toEnum"# }
  fromEnum b = if b then 1 else 0
  enumFrom = enumToBound
  enumFromThen = enumThenToBound

instance Bounded Ordering where
  minBound = LT
  maxBound = GT

instance Enum Ordering where
  succ order = case order of { LT -> EQ; EQ -> GT; GT -> badEnumArgument "Ordering.succ"# }
  pred order = case order of { GT -> EQ; EQ -> LT; LT -> badEnumArgument "Ordering.pred"# }
  toEnum n = case n of { 0 -> LT; 1 -> EQ; 2 -> GT; _ -> badEnumArgument "Ordering.toEnum"# }
  fromEnum order = I# (dataToTag# order)
  enumFrom = enumToBound
  enumFromThen = enumThenToBound

-- A fractional sequence multiplies its step, so that rounding errors do not add up.
fractionsBy :: Fractional a => a -> a -> [a]
fractionsBy first step = go 0
  where
    go !count = case first + count * step of !x -> x : go (count + 1)

-- It runs on until half a step past its limit.
fractionsTo :: (Ord a, Fractional a) => a -> a -> [a]
fractionsTo first limit = takeWhile (<= limit + 1 / 2) (fractionsBy first 1)

fractionsThenTo :: (Ord a, Fractional a) => a -> a -> a -> [a]
fractionsThenTo first second limit
  | second >= first = takeWhile (<= edge) (fractionsBy first step)
  | otherwise = takeWhile (>= edge) (fractionsBy first step)
  where
    step = second - first
    edge = limit + step / 2
