-- Apart from Data.Set, so that Data.Map can see inside.
module Internal.Set (Set (..)) where

import Internal.Map (Map)

newtype Set a = Set (Map a ())
