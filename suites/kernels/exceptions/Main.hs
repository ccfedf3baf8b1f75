-- Throws, catches and rethrows exceptions from pure and IO code, through nested handlers and finalisers.
{-# LANGUAGE ScopedTypeVariables #-}
module Main (main) where

import Control.Exception
import Control.Monad (forM_, when)
import Data.IORef
import System.Environment (getArgs)

data Fault = Timeout Int | Corrupt Int deriving (Show)

instance Exception Fault

-- Fails at some depth of a pure recursion, in one of three ways.
decode :: Int -> Int -> Int
decode 0 packet = 1000 `div` (packet `mod` 7)
decode depth packet
  | packet `mod` 61 == 0 = throw (Corrupt depth)
  | packet `mod` 97 == 0 = error "unknown header"
  | otherwise = 1 + decode (depth - 1) (packet * 5 `mod` 8191 + depth)

retrying :: Int -> (Int -> IO a) -> IO a
retrying attempts action =
  action attempts `catch` \fault -> case fault of
    Timeout _ | attempts > 1 -> retrying (attempts - 1) action
    _ -> throwIO fault

main :: IO ()
main = do
  [packets] <- map read <$> getArgs
  counters@[delivered, faults, divisions, errors, opened, closed] <- mapM newIORef (replicate 6 (0 :: Int))
  let add counter n = modifyIORef' counter (+ n)
      receive packet attempt = bracket (add opened 1) (\_ -> add closed 1) $ \_ -> do
        when ((packet * attempt) `mod` 5 < 2) $ throwIO (Timeout attempt)
        evaluate (decode 12 packet)
  forM_ [1 .. packets] $ \packet ->
    handle (\(ErrorCall message) -> add errors (length message)) $
      handle (\(_ :: ArithException) -> add divisions 1) $ do
        outcome <- try (retrying 3 (receive packet))
        case outcome of
          Right value -> add delivered value
          Left (Timeout n) -> add faults n
          Left (Corrupt depth) -> add faults depth
  values <- mapM readIORef counters
  forM_ (zip (words "delivered faults divisions errors opened closed") values) $ \(name, value) ->
    putStrLn (name ++ " " ++ show value)
