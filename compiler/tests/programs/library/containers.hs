-- Maps and sets under pseudo-random operations.
import qualified Data.IntMap as I
import qualified Data.IntMap.Strict as IStrict
import qualified Data.IntSet as B
import qualified Data.Map as M
import qualified Data.Map.Strict as MStrict
import qualified Data.Set as S

digest :: Show a => a -> Int
digest = foldl (\h c -> (h * 31 + fromEnum c) `mod` 1000000007) 7 . show

samples :: [[Int]]
samples = [[], [0], [minBound, -1, 0, maxBound], [1 .. 200]] ++ [take n (keys n spread) | n <- [3, 20, 150], spread <- [40, 700, 2 ^ 62]]
  where
    keys seed spread = map (\n -> n `div` 3 `rem` spread) (tail (iterate (\n -> n * 6364136223846793005 + 1442695040888963407) seed))

main :: IO ()
main = do
  let entries = [zip ks [1 :: Int ..] | ks <- samples]
      probes = [minBound, -65, -64, -1, 0, 1, 13, 63, 64, maxBound]
      halve n = if even n then Just (n `div` 2) else Nothing
      maps = map (MStrict.fromListWith (-)) entries
      tries = map (IStrict.fromListWith (-)) entries
      sets = map S.fromList samples
      bitmaps = map B.fromList samples
  print (digest [(M.unionWith (-) a b, M.intersectionWith (-) a b, a M.\\ b, M.union a b, M.isSubmapOf a b, compare a b) | a <- maps, b <- maps])
  print (digest [(I.unionWith (-) a b, I.intersectionWith (-) a b, a I.\\ b, I.union a b, I.isSubmapOf a b, compare a b) | a <- tries, b <- tries])
  print (digest [(M.splitLookup k a, M.alter (maybe (Just 0) halve) k a, M.delete k a, [f k a | f <- [M.lookupLT, M.lookupLE, M.lookupGT, M.lookupGE]], M.lookupIndex k a) | a <- maps, k <- probes])
  print (digest [(I.splitLookup k a, I.alter (maybe (Just 0) halve) k a, I.delete k a, [f k a | f <- [I.lookupLT, I.lookupLE, I.lookupGT, I.lookupGE]], I.lookup k a) | a <- tries, k <- probes])
  print (digest [(M.mapMaybe halve a, M.partition odd a, M.minViewWithKey a, M.maxView a, M.mapAccum (\s x -> (s + x, s)) 0 a, M.mapKeysWith (-) (`div` 8) a, M.take 5 a, M.keysSet a) | a <- maps])
  print (digest [(I.mapMaybe halve a, I.partition odd a, I.minViewWithKey a, I.maxView a, I.mapAccum (\s x -> (s + x, s)) 0 a, I.size a, I.toDescList a, I.keysSet a) | a <- tries])
  print (digest [(S.union a b, S.intersection a b, a S.\\ b, S.isSubsetOf a b, a == b) | a <- sets, b <- sets], digest [(S.splitMember k a, S.delete k a, S.minView a, S.map (`div` 3) a) | a <- sets, k <- probes])
  print (digest [(B.union a b, B.intersection a b, a B.\\ b, B.isSubsetOf a b, a == b) | a <- bitmaps, b <- bitmaps], digest [(B.splitMember k a, B.delete k a, B.maxView a, B.filter odd a, B.size a, B.lookupGE k a) | a <- bitmaps, k <- probes])
  print (Just (M.fromList [(1, "a")]), read "fromList [(2,'b')]" :: M.Map Int Char, S.powerSet (S.fromList "abc"), M.size (M.map undefined (maps !! 3)), traverse halve (I.fromList [(1, 2), (-1, 4)]))
  -- Ascending insertion and deletion would be quadratic in a tree that lost its balance.
  print (M.size (foldl (flip M.delete) (M.fromList (zip [1 .. 100000 :: Int] (repeat ()))) [1 .. 99990]))
