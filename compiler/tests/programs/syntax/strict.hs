{-# LANGUAGE Strict #-}
import Control.Exception

data Pair = Pair Int ~Int
newtype Box = Box Int

eager, lazy :: Int -> Int
eager _ = 1
lazy ~_ = 1

top :: Int
top = undefined

probe :: String -> a -> IO ()
probe name ~value = do
  result <- try (evaluate value)
  putStrLn (name ++ ": " ++ either (\(ErrorCall _) -> "forced") (\_ -> "lazy") result)

main :: IO ()
main = do
  probe "argument" (eager top)
  probe "lazy argument" (lazy top)
  probe "let" (let x = top in ())
  probe "lazy let" (let ~x = top in ())
  probe "pattern" (let (a, b) = undefined :: (Int, Int) in ())
  probe "nested" (let (a, b) = (top, top) in ())
  probe "field" (Pair top 1)
  probe "lazy field" (Pair 1 top)
  probe "case" (case top of _ -> ())
  probe "newtype" (case Box top of Box _ -> ())
  print (let go :: Int -> Int; go n = if n == 0 then 0 else go (n - 1); k :: Int; k = 2 in go k)
