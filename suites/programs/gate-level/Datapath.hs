-- An accumulator that adds, subtracts, multiplies and takes exclusive or. Buses start at the lowest bit.
module Datapath (Ports (..), Adder, datapath, rippleAdder, prefixAdder) where

import Control.Monad
import Netlist

type Bus = [Wire]

type Adder = Wire -> Bus -> Bus -> Build Bus

data Ports = Ports {opcodeIn :: Bus, operandIn :: Bus, accumulator :: Bus}

and2, or2, xor2 :: Wire -> Wire -> Build Wire
and2 a b = gate And [a, b]
or2 a b = gate Or [a, b]
xor2 a b = gate Xor [a, b]

select :: Wire -> Bus -> Bus -> Build Bus
select choice whenLow whenHigh = do
  inverse <- gate Not [choice]
  zipWithM (\a b -> join (or2 <$> and2 inverse a <*> and2 choice b)) whenLow whenHigh

rippleAdder :: Adder
rippleAdder carry (a : as) (b : bs) = do
  differ <- xor2 a b
  total <- xor2 differ carry
  carry' <- join (or2 <$> and2 a b <*> and2 differ carry)
  (total :) <$> rippleAdder carry' as bs
rippleAdder _ _ _ = return []

-- Carries come from a scan over pairs of generate and propagate signals, by halves.
prefixAdder :: Adder
prefixAdder carry as bs = do
  generates <- zipWithM and2 as bs
  propagates <- zipWithM xor2 as bs
  carries <- scan (init ((carry, low) : zip generates propagates))
  zipWithM xor2 propagates (map fst carries)
  where
    scan spans@(_ : _ : _) = do
      let (front, back) = splitAt (length spans `div` 2) spans
      lower <- scan front
      upper <- scan back >>= mapM (after (last lower))
      return (lower ++ upper)
    scan short = return short
    after (g, p) (g', p') = (,) <$> (and2 p' g >>= or2 g') <*> and2 p p'

-- Keeps the low half of the product, adding the partial products as a balanced tree.
multiplier :: Adder -> Bus -> Bus -> Build Bus
multiplier add as bs = zipWithM partial [0 ..] bs >>= total
  where
    partial shift b = mapM (and2 b) (take (length as) (replicate shift low ++ as))
    total [row] = return row
    total rows = let (front, back) = splitAt (length rows `div` 2) rows in join (add low <$> total front <*> total back)

datapath :: Adder -> Int -> Build Ports
datapath add width = do
  variant <- newWire
  group <- newWire
  operand <- replicateM width newWire
  acc <- replicateM width newWire
  additive <- mapM (xor2 variant) operand >>= add variant acc
  others <- join (select variant <$> zipWithM xor2 acc operand <*> multiplier add acc operand)
  result <- select group additive others
  zipWithM_ register result acc
  return (Ports [variant, group] operand acc)
