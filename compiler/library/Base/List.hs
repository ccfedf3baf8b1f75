-- The Prelude's list functions. A function argument stays outside the recursion, so that
-- inlining gives a loop that is specialised to it.

infixl 9 !!
infixr 5 ++

build :: (forall b. (a -> b -> b) -> b -> b) -> [a]
build producer = producer (:) []

emptyList :: Addr# -> a
emptyList caller = error ("Prelude." ++ unpackOnto caller ": empty list")

listFoldr :: (a -> b -> b) -> b -> [a] -> b
listFoldr f end = go
  where
    go [] = end
    go (x : rest) = f x (go rest)

listFoldl :: (b -> a -> b) -> b -> [a] -> b
listFoldl f = go
  where
    go total [] = total
    go total (x : rest) = go (f total x) rest

listFoldl' :: (b -> a -> b) -> b -> [a] -> b
listFoldl' f = go
  where
    go !total [] = total
    go !total (x : rest) = go (f total x) rest

listFoldr1 :: (a -> a -> a) -> [a] -> a
listFoldr1 f list = case list of
  [] -> emptyList "foldr1"#
  x : rest -> go x rest
  where
    go x [] = x
    go x (next : rest) = f x (go next rest)

listFoldl1 :: (a -> a -> a) -> [a] -> a
listFoldl1 _ [] = emptyList "foldl1"#
listFoldl1 f (x : rest) = listFoldl f x rest

listNull :: [a] -> Bool
listNull [] = True
listNull _ = False

listLength :: [a] -> Int
listLength xs = I# (countFrom 0# xs)

countFrom :: Int# -> [a] -> Int#
countFrom count [] = count
countFrom count (_ : rest) = countFrom (count +# 1#) rest

listElem :: Eq a => a -> [a] -> Bool
listElem _ [] = False
listElem wanted (x : rest) = wanted == x || listElem wanted rest

listMaximum :: Ord a => [a] -> a
listMaximum [] = emptyList "maximum"#
listMaximum (x : rest) = listFoldl' max x rest

listMinimum :: Ord a => [a] -> a
listMinimum [] = emptyList "minimum"#
listMinimum (x : rest) = listFoldl' min x rest

map :: (a -> b) -> [a] -> [b]
map f = go
  where
    go [] = []
    go (x : rest) = f x : go rest

filter :: (a -> Bool) -> [a] -> [a]
filter keep = go
  where
    go [] = []
    go (x : rest) = if keep x then x : go rest else go rest

(++) :: [a] -> [a] -> [a]
(++) = listAppend

listAppend :: [a] -> [a] -> [a]
listAppend [] back = back
listAppend (x : rest) back = x : listAppend rest back

listConcat :: [[a]] -> [a]
listConcat [] = []
listConcat (list : rest) = listAppend list (listConcat rest)

listConcatMap :: (a -> [b]) -> [a] -> [b]
listConcatMap f = go
  where
    go [] = []
    go (x : rest) = listAppend (f x) (go rest)

head :: [a] -> a
head (x : _) = x
head [] = emptyList "head"#

tail :: [a] -> [a]
tail (_ : rest) = rest
tail [] = emptyList "tail"#

last :: [a] -> a
last (x : rest) = lastFrom x rest
last [] = emptyList "last"#

lastFrom :: a -> [a] -> a
lastFrom x [] = x
lastFrom _ (next : rest) = lastFrom next rest

init :: [a] -> [a]
init (x : rest) = initFrom x rest
init [] = emptyList "init"#

initFrom :: a -> [a] -> [a]
initFrom _ [] = []
initFrom x (next : rest) = x : initFrom next rest

(!!) :: [a] -> Int -> a
xs !! I# position
  | isTrue# (position <# 0#) = negativeIndex
  | otherwise = elementAt xs position

elementAt :: [a] -> Int# -> a
elementAt [] _ = indexTooLarge
elementAt (x : rest) position = case position of
  0# -> x
  _ -> elementAt rest (position -# 1#)

negativeIndex, indexTooLarge :: a
negativeIndex = error "Prelude.!!: negative index"
indexTooLarge = error "Prelude.!!: index too large"

reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto [] done = done
reverseOnto (x : rest) done = reverseOnto rest (x : done)

lookup :: Eq k => k -> [(k, v)] -> Maybe v
lookup _ [] = Nothing
lookup wanted ((key, value) : rest) = if wanted == key then Just value else lookup wanted rest

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f start list = start : after start list
  where
    after _ [] = []
    after total (x : rest) = let next = f total x in next : after next rest

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : rest) = scanl f x rest

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr f end = go
  where
    go [] = [end]
    go (x : rest) = let later = go rest in f x (head later) : later

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 f = go
  where
    go (x : rest@(_ : _)) = let later = go rest in f x (head later) : later
    go short = short

iterate :: (a -> a) -> a -> [a]
iterate step = go
  where
    go x = x : go (step x)

repeat :: a -> [a]
repeat x = let forever = x : forever in forever

replicate :: Int -> a -> [a]
replicate (I# count) x = if isTrue# (count <=# 0#) then [] else copies count x

copies :: Int# -> a -> [a]
copies 1# x = [x]
copies count x = x : copies (count -# 1#) x

cycle :: [a] -> [a]
cycle [] = emptyList "cycle"#
cycle xs = let loop = xs ++ loop in loop

take :: Int -> [a] -> [a]
take (I# count) xs = if isTrue# (count <=# 0#) then [] else takeSome count xs

takeSome :: Int# -> [a] -> [a]
takeSome _ [] = []
takeSome count (x : rest) = case count of
  1# -> [x]
  _ -> x : takeSome (count -# 1#) rest

drop :: Int -> [a] -> [a]
drop (I# count) xs = dropSome count xs

dropSome :: Int# -> [a] -> [a]
dropSome count xs
  | isTrue# (count <=# 0#) = xs
  | otherwise = case xs of
      [] -> []
      _ : rest -> dropSome (count -# 1#) rest

splitAt :: Int -> [a] -> ([a], [a])
splitAt (I# count) xs = if isTrue# (count <=# 0#) then ([], xs) else splitSome count xs

splitSome :: Int# -> [a] -> ([a], [a])
splitSome _ [] = ([], [])
splitSome count (x : rest) = case count of
  1# -> ([x], rest)
  _ -> let (front, back) = splitSome (count -# 1#) rest in (x : front, back)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile keep = go
  where
    go (x : rest) | keep x = x : go rest
    go _ = []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile skip = go
  where
    go (x : rest) | skip x = go rest
    go remainder = remainder

span :: (a -> Bool) -> [a] -> ([a], [a])
span keep = go
  where
    go (x : rest) | keep x = let (front, back) = go rest in (x : front, back)
    go remainder = ([], remainder)

break :: (a -> Bool) -> [a] -> ([a], [a])
break stop = span (\x -> not (stop x))

zip :: [a] -> [b] -> [(a, b)]
zip (a : as) (b : bs) = (a, b) : zip as bs
zip _ _ = []

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (a : as) (b : bs) (c : cs) = (a, b, c) : zip3 as bs cs
zip3 _ _ _ = []

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f = go
  where
    go (a : as) (b : bs) = f a b : go as bs
    go _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f = go
  where
    go (a : as) (b : bs) (c : cs) = f a b c : go as bs cs
    go _ _ _ = []

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((a, b) : rest) = let (as, bs) = unzip rest in (a : as, b : bs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((a, b, c) : rest) = let (as, bs, cs) = unzip3 rest in (a : as, b : bs, c : cs)
