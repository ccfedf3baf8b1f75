module Data.Proxy (Proxy (..), asProxyTypeOf) where

import Base

instance Eq (Proxy a) where
  _ == _ = True

instance Ord (Proxy a) where
  compare _ _ = EQ

instance Show (Proxy a) where
  show _ = "Proxy"

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf = const
