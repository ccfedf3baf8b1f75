-- Paillier's cryptosystem, in which multiplying ciphertexts adds their messages.
module Paillier (PublicKey, PrivateKey, keyPair, encrypt, decrypt, add) where

import Modular

data PublicKey = PublicKey {modulus :: Integer, squared :: Integer}

data PrivateKey = PrivateKey {public :: PublicKey, lambda :: Integer, mu :: Integer}

keyPair :: Integer -> Integer -> (PublicKey, PrivateKey)
keyPair p q = (key, PrivateKey key order (inverse n order))
  where
    n = p * q
    key = PublicKey n (n * n)
    order = lcm (p - 1) (q - 1)

encrypt :: PublicKey -> Integer -> Integer -> Integer
encrypt key blinding message = add key (1 + message * modulus key) (power (squared key) blinding (modulus key))

add :: PublicKey -> Integer -> Integer -> Integer
add key a b = a * b `mod` squared key

decrypt :: PrivateKey -> Integer -> Integer
decrypt secret sealed = (power (squared key) sealed (lambda secret) - 1) `div` modulus key * mu secret `mod` modulus key
  where
    key = public secret
