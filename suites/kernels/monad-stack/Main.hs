-- Runs a ledger of bank transfers in a stack of reader, state and writer monad transformers.
{-# LANGUAGE FlexibleContexts, GeneralizedNewtypeDeriving #-}
module Main (main) where

import Control.Monad.Reader
import Control.Monad.State
import Control.Monad.Writer
import Data.List (foldl')
import System.Environment (getArgs)

data Policy = Policy {fee :: Int, overdraft :: Int}

data Books = Books {current :: !Int, savings :: !Int, entropy :: !Int}

data Audit = Audit !Int !Int

instance Semigroup Audit where
  Audit refused fees <> Audit refused' fees' = Audit (refused + refused') (fees + fees')

instance Monoid Audit where
  mempty = Audit 0 0

newtype Bank a = Bank (ReaderT Policy (StateT Books (Writer Audit)) a)
  deriving (Functor, Applicative, Monad, MonadReader Policy, MonadState Books, MonadWriter Audit)

runBank :: Bank () -> Policy -> Books -> (Books, Audit)
runBank (Bank action) policy books = runWriter (execStateT (runReaderT action policy) books)

draw :: MonadState Books m => Int -> m Int
draw bound = do
  modify (\books -> books {entropy = entropy books * 16807 `mod` 2147483647})
  gets ((`mod` bound) . entropy)

withdraw :: (MonadReader Policy m, MonadState Books m, MonadWriter Audit m) => Int -> m Bool
withdraw amount = do
  Policy charge limit <- ask
  books <- get
  let remaining = current books - amount - charge
  if remaining < negate limit
    then False <$ tell (Audit 1 0)
    else do
      put books {current = remaining}
      tell (Audit 0 charge)
      return True

transaction :: Bank ()
transaction = do
  kind <- draw 4
  amount <- draw 500
  case kind of
    0 -> modify (\books -> books {current = current books + 2 * amount})
    1 -> do
      paid <- local (\policy -> policy {fee = 0, overdraft = 0}) (withdraw amount)
      when paid $ modify (\books -> books {savings = savings books + amount})
    _ -> void (withdraw amount)

main :: IO ()
main = do
  [transactions, customers] <- map read <$> getArgs
  let serve (saved, audit) customer =
        let (books, entries) = runBank (replicateM_ transactions transaction) (Policy 2 300) (Books 1000 0 customer)
            saved' = saved + savings books
            audit' = audit <> entries
         in saved' `seq` audit' `seq` (saved', audit')
      (total, Audit refused fees) = foldl' serve (0, mempty) [1 .. customers]
  putStrLn ("saved " ++ show total ++ ", refused " ++ show refused ++ ", fees " ++ show fees)
