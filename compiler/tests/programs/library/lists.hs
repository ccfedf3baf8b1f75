-- Data.List, how lazy it is, and the folds, monoids and monads.
import Control.Applicative
import Control.Arrow ((&&&), (***), (>>>))
import Control.DeepSeq
import Control.Monad.Except
import Control.Monad.Reader
import Control.Monad.State
import Control.Monad.Writer
import Data.Either
import Data.Foldable
import Data.List
import qualified Data.List.NonEmpty as NonEmpty
import Data.Maybe
import Data.Ord
import qualified Data.Semigroup as Semigroup
import Data.Tree

stack :: ReaderT Int (StateT [Int] (ExceptT String (Writer String))) Int
stack = do
  limit <- ask
  modify (limit :)
  tell "a"
  (_, heard) <- listen (local (+ 1) (ask >>= tell . show))
  (put [] >> throwError heard) `catchError` \e -> censor reverse (tell (e ++ "!"))
  gets sum

main :: IO ()
main = do
  let xs = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5] :: [Int]
  print (sort xs, sortBy (comparing (`mod` 3)) xs, sortOn Down xs, nub xs, xs \\ [1, 5, 5], union [1, 1, 7] xs, intersect xs [5, 1], insert 4 [1, 4, 7])
  print (permutations "abcd", subsequences "abc", transpose ["abc", "", "d", "ef"], inits "ab", tails "ab")
  print (group xs, groupBy (<) xs, nubBy (<) xs, deleteBy (<) 4 xs, partition even xs, span odd xs, splitAt (-1) xs, dropWhileEnd odd xs)
  print (isInfixOf [5, 9] xs, isSuffixOf [3, 5] xs, isSuffixOf (0 : xs) xs, isSubsequenceOf [4, 9, 3] xs, stripPrefix [3] xs, elemIndices 5 xs, findIndex (> 8) xs)
  print (mapAccumL (\s x -> (s + x, s)) 0 xs, mapAccumR (\s x -> (s + x, s)) 0 xs, scanr (+) 0 xs, scanl1 max xs, scanr1 min xs, scanl' (-) 0 xs)
  print (maximumBy (comparing fst) [(1, 'a'), (1, 'b')], minimumBy (comparing fst) [(1, 'a'), (1, 'b')], foldr1 (-) xs, foldl1 (-) xs, genericLength xs :: Integer)
  print (zip4 xs "ab" xs xs, unzip3 [(1, 'a', ())], intercalate ", " ["a", "b"], unfoldr (\n -> if n > 3 then Nothing else Just (n, n + 1)) 1, genericTake (2 ^ 70) xs)
  -- None of these may touch the undefined part.
  let partial = 1 : 2 : undefined :: [Int]
  print (take 2 partial, take 0 undefined :: [Int], fst (splitAt 2 partial), head (fst (span (> 0) partial)), zip [] undefined :: [((), ())], take 3 (inits partial))
  print (take 2 (head (lines ('a' : 'b' : undefined))), head (words ('a' : ' ' : undefined)), take 1 (unwords ["a", undefined]), take 1 (intersperse 0 (1 : undefined)), head (scanl undefined 0 undefined))
  print (map (take 3) (take 6 (permutations [1 ..])), take 4 (subsequences [1 ..]), take 2 (fst (partition odd [1 ..])), take 2 (fst (unzip (zip [1 ..] [2 ..]))), take 3 (nub (cycle [1, 2, 3])))
  print (length [undefined, undefined], isPrefixOf [] (undefined :: String), take 2 (fst (partitionEithers (map Left [1 ..]))), take 3 (evalState (mapM (\x -> modify (+ x) >> get) [1 ..]) 0))
  let tree = unfoldTree (\n -> (n, [m | m <- [2 * n, 2 * n + 1], m < 7])) (1 :: Int)
  putStr (drawTree (fmap show tree))
  print (levels tree, sum tree, maximum tree, foldl (flip (:)) [] tree, foldr' (-) 0 tree, elem 5 tree, traverse (\n -> if n > 0 then Just n else Nothing) tree == Just tree)
  print (foldMap (\x -> (Sum x, Any (x > 8), Last (Just x))) xs, getDual (foldMap (Dual . show) xs), Semigroup.stimes 3 "ab", foldMap (Just . Semigroup.Max) xs, NonEmpty.group "aab")
  print (replicateM 2 "ab", filterM (const [True, False]) [1, 2], foldM (\a b -> if b > 0 then Just (a + b) else Nothing) 0 xs, zipWithM (\a b -> [a, b]) "ab" "cd", asum [Nothing, Just 1], mapMaybe (`lookup` zip xs "abc") [1 .. 4])
  print (getZipList (liftA2 (+) (ZipList xs) (pure 1)), ((+ 1) &&& negate >>> show *** abs) 3, force (xs, Just "a"), runStateT (many (StateT uncons)) "ab" :: Maybe (String, String))
  print (runWriter (runExceptT (runStateT (runReaderT stack 4) [1])))
