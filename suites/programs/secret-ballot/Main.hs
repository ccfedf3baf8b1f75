-- Runs an election with Paillier-encrypted ballots, each hashed with SHA-256 and signed on an elliptic curve.
module Main (main) where

import Curve
import Data.List (foldl')
import Modular
import Numeric (showHex)
import qualified Paillier
import Sha256
import System.Environment (getArgs)

data Ballot = Ballot {voterKey :: Point, sealedVote :: Integer, signature :: Signature}

candidates :: [String]
candidates = ["amber", "indigo", "teal"]

-- Each candidate's count is one digit of a number in this base.
radix :: Integer
radix = 10000

-- A number of the given width that depends only on its label.
derive :: Int -> String -> Integer
derive bits label = foldl' (\acc block -> acc * 2 ^ (256 :: Int) + block) 0 blocks `mod` 2 ^ bits
  where
    blocks = [sha256 (label ++ '/' : show i) | i <- [0 .. (bits - 1) `div` 256]]

-- Every seventh ballot is altered after it is signed.
cast :: Int -> Paillier.PublicKey -> Int -> Ballot
cast bits election voter = Ballot (publicPoint secret) delivered (sign secret nonce (sha256 (show sealed)))
  where
    private purpose = derive bits (purpose ++ show voter)
    secret = 1 + private "key"
    nonce = 1 + private "nonce"
    choice = private "choice" `mod` 7 `mod` toInteger (length candidates)
    sealed = Paillier.encrypt election (2 + private "blinding") (radix ^ choice)
    delivered = if voter `mod` 7 == 0 then Paillier.add election sealed sealed else sealed

data Urn = Urn {sealedTotal :: !Integer, spoiled :: !Int, receipt :: !Integer}

deposit :: Paillier.PublicKey -> Urn -> Ballot -> Urn
deposit election urn ballot
  | verify (voterKey ballot) digest (signature ballot) =
      urn {sealedTotal = Paillier.add election (sealedTotal urn) (sealedVote ballot), receipt = chained}
  | otherwise = urn {spoiled = spoiled urn + 1}
  where
    digest = sha256 (show (sealedVote ballot))
    chained = sha256 (showHex (receipt urn) (showHex digest ""))

main :: IO ()
main = do
  [bits, voters] <- map read <$> getArgs
  let prime label = nextPrime (2 ^ bits + derive bits label)
      (election, trustee) = Paillier.keyPair (prime "p") (prime "q")
      urn = foldl' (deposit election) (Urn 1 0 0) (map (cast bits election) [1 .. voters])
      counts = map (`mod` radix) (iterate (`div` radix) (Paillier.decrypt trustee (sealedTotal urn)))
  putStr (unlines [name ++ " " ++ show count | (name, count) <- zip candidates counts])
  putStrLn ("spoiled " ++ show (spoiled urn))
  putStrLn ("receipt " ++ showHex (receipt urn) "")
