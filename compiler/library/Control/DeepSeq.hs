module Control.DeepSeq (NFData (..), deepseq, force, ($!!), (<$!!>), rwhnf) where

import Base
import Data.Array (Array, bounds)
import Data.Complex (Complex)
import Data.Functor.Identity (Identity (..))
import Data.IORef (IORef)
import Data.Ord (Down (..))
import Internal.NFData
import Internal.NonEmpty ()
import Internal.Sized

infixr 0 $!!, `deepseq`
infixl 4 <$!!>

deepseq :: NFData a => a -> b -> b
deepseq x result = rnf x `seq` result

force :: NFData a => a -> a
force x = x `deepseq` x

($!!) :: NFData a => (a -> b) -> a -> b
f $!! x = x `deepseq` f x

(<$!!>) :: (Monad m, NFData b) => (a -> b) -> m a -> m b
f <$!!> action = action >>= \x -> return $!! f x

rwhnf :: a -> ()
rwhnf !_ = ()

instance NFData ()
instance NFData Bool
instance NFData Ordering
instance NFData Char
instance NFData Int
instance NFData Word
instance NFData Integer
instance NFData Float
instance NFData Double
instance NFData Int8
instance NFData Int16
instance NFData Int32
instance NFData Int64
instance NFData Word8
instance NFData Word16
instance NFData Word32
instance NFData Word64
instance NFData (a -> b)
instance NFData (IORef a)

instance NFData a => NFData (Maybe a) where
  rnf = maybe () rnf

instance (NFData a, NFData b) => NFData (Either a b) where
  rnf = either rnf rnf

instance NFData a => NFData (Ratio a) where
  rnf (top :% bottom) = rnf (top, bottom)

instance NFData a => NFData (Complex a) where
  rnf = foldr deepseq ()

instance NFData a => NFData (NonEmpty a) where
  rnf = rnf . toList

instance NFData a => NFData (Identity a) where
  rnf = rnf . runIdentity

instance NFData a => NFData (Down a) where
  rnf = rnf . getDown

instance (NFData i, NFData e) => NFData (Array i e) where
  rnf items = bounds items `deepseq` foldr deepseq () items

instance (NFData a, NFData b, NFData c) => NFData (a, b, c) where
  rnf (a, b, c) = rnf (a, (b, c))

instance (NFData a, NFData b, NFData c, NFData d) => NFData (a, b, c, d) where
  rnf (a, b, c, d) = rnf (a, (b, c, d))

instance (NFData a, NFData b, NFData c, NFData d, NFData e) => NFData (a, b, c, d, e) where
  rnf (a, b, c, d, e) = rnf (a, (b, c, d, e))
