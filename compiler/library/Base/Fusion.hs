-- The list functions again, written with `build` and `listFoldr`. The `fusion` pass switches a call
-- of `f` to `f'fused` when its list has a partner. A parameter named `once...` is given once.

map'fused :: (a -> b) -> [a] -> [b]
map'fused f xs = build (\cons nil -> listFoldr (\x rest -> cons (f x) rest) nil xs)

filter'fused :: (a -> Bool) -> [a] -> [a]
filter'fused keep xs =
  build (\cons nil -> listFoldr (\x rest -> if keep x then cons x rest else rest) nil xs)

takeWhile'fused :: (a -> Bool) -> [a] -> [a]
takeWhile'fused keep xs =
  build (\cons nil -> listFoldr (\x rest -> if keep x then cons x rest else nil) nil xs)

take'fused :: Int -> [a] -> [a]
take'fused count xs = build (\cons nil ->
  let step x rest onceLeft = cons x (if onceLeft == 1 then nil else rest (onceLeft - 1))
   in if count <= 0 then nil else listFoldr step (\ !_ -> nil) xs count)

zipWith'fused :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith'fused f as bs = build (\cons nil ->
  let step a rest onceOthers = case onceOthers of
        [] -> nil
        b : others -> cons (f a b) (rest others)
   in listFoldr step (\_ -> nil) as bs)

zip'fused :: [a] -> [b] -> [(a, b)]
zip'fused as bs = zipWith'fused (,) as bs

listConcatMap'fused :: (a -> [b]) -> [a] -> [b]
listConcatMap'fused f xs =
  build (\cons nil -> listFoldr (\x rest -> listFoldr cons rest (f x)) nil xs)

listConcat'fused :: [[a]] -> [a]
listConcat'fused lists = listConcatMap'fused (\list -> list) lists

-- Only a consumer: as a producer it would have to copy the second list.
listAppend'fused :: [a] -> [a] -> [a]
listAppend'fused front back = listFoldr (:) back front

listFoldl'fused :: (b -> a -> b) -> b -> [a] -> b
listFoldl'fused f start xs =
  listFoldr (\x rest onceTotal -> rest (f onceTotal x)) (\total -> total) xs start

listFoldl''fused :: (b -> a -> b) -> b -> [a] -> b
listFoldl''fused f start xs =
  listFoldr (\x rest onceTotal -> onceTotal `seq` rest (f onceTotal x)) (\total -> total) xs start

listLength'fused :: [a] -> Int
listLength'fused xs = listFoldl''fused (\count _ -> count + 1) 0 xs

listElem'fused :: Eq a => a -> [a] -> Bool
listElem'fused wanted xs = listFoldr (\x rest -> wanted == x || rest) False xs

iterate'fused :: (a -> a) -> a -> [a]
iterate'fused step start = build (\cons _ -> let go x = cons x (go (step x)) in go start)

replicate'fused :: Int -> a -> [a]
replicate'fused count x = build (\cons nil ->
  let go left = if left <= 0 then nil else cons x (go (left - 1)) in go count)

enumFromToInt'fused :: Int -> Int -> [Int]
enumFromToInt'fused from to = build (\cons nil -> case (from, to) of
  (I# first, I# limit) ->
    let go n = cons (I# n) (if isTrue# (n ==# limit) then nil else go (n +# 1#))
     in if isTrue# (first ># limit) then nil else go first)

enumFromToInteger'fused :: Integer -> Integer -> [Integer]
enumFromToInteger'fused first limit = build (\cons nil ->
  let go n = if n > limit then nil else cons n (go (n + 1)) in go first)
