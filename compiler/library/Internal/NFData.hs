-- The class apart from Control.DeepSeq, so that containers need not import all that it does.
module Internal.NFData (NFData (..)) where

import Base

class NFData a where
  rnf :: a -> ()
  rnf !_ = ()

instance NFData a => NFData [a] where
  rnf [] = ()
  rnf (x : rest) = rnf x `seq` rnf rest

instance (NFData a, NFData b) => NFData (a, b) where
  rnf (a, b) = rnf a `seq` rnf b
