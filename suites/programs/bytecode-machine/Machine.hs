-- The interpreter. A frame is its arguments and locals, on the same stack as the operands.
{-# LANGUAGE BangPatterns, ScopedTypeVariables #-}
module Machine (Result (..), execute) where

import Compiler
import Control.Monad (forM_, zipWithM_)
import Control.Monad.ST
import Data.Array
import Data.Array.ST
import Language (apply)

-- What was printed, and how many instructions ran.
data Result = Result [Int] Int

data Callers = Outermost | Caller !Int !Int Callers

execute :: Array Int (Instruction Int) -> [Int] -> Result
execute code arguments = runST $ do
  stack <- newArray (0, 4095) 0
  memory <- newArray (0, 16383) 0
  zipWithM_ (writeArray stack) [0 ..] arguments
  interpret code stack memory (length arguments)

interpret :: forall s. Array Int (Instruction Int) -> STUArray s Int Int -> STUArray s Int Int -> Int -> ST s Result
interpret code stack memory = go Outermost [] 0 0 0
  where
    at :: Int -> ST s Int
    at = readArray stack
    set :: Int -> Int -> ST s ()
    set = writeArray stack
    go :: Callers -> [Int] -> Int -> Int -> Int -> Int -> ST s Result
    go callers printed !steps !pc !frame !sp = case code ! pc of
      Push n -> set sp n >> next (sp + 1)
      Load v -> at (frame + v) >>= set sp >> next (sp + 1)
      Store v -> top >>= set (frame + v) >> next (sp - 1)
      Increment v n -> at (frame + v) >>= set (frame + v) . (+ n) >> next sp
      Operate o -> operate o >>= set (sp - 2) >> next (sp - 1)
      OperateWith o n -> top >>= \a -> set (sp - 1) (apply o a n) >> next sp
      Fetch -> top >>= readArray memory >>= set (sp - 1) >> next sp
      Deposit -> do
        target <- at (sp - 2)
        top >>= writeArray memory target
        next (sp - 2)
      Jump target -> goto target sp
      JumpIfZero target -> top >>= branch target (sp - 1)
      JumpUnless o target -> operate o >>= branch target (sp - 2)
      Call target count -> go (Caller (pc + 1) frame callers) printed (steps + 1) target (sp - count) sp
      Reserve count -> forM_ [sp .. sp + count - 1] (`set` 0) >> next (sp + count)
      Leave | Caller back outer rest <- callers -> top >>= set frame >> go rest printed (steps + 1) back outer (frame + 1)
      Output -> top >>= \x -> go callers (x : printed) (steps + 1) (pc + 1) frame (sp - 1)
      _ -> return (Result (reverse printed) steps)
      where
        top = at (sp - 1)
        operate o = apply o <$> at (sp - 2) <*> top
        goto target = go callers printed (steps + 1) target frame
        next = goto (pc + 1)
        branch target height condition = if condition == 0 then goto target height else next height
