-- The superclass of Arrow. Programs cannot add instances, because Control.Category is not offered.
module Internal.Category (Category (..), (>>>), (<<<)) where

import Base

infixr 1 >>>, <<<

class Category p where
  identity :: p a a
  after :: p b c -> p a b -> p a c

instance Category (->) where
  identity = id
  after = (.)

(>>>) :: Category p => p a b -> p b c -> p a c
f >>> g = g `after` f

(<<<) :: Category p => p b c -> p a b -> p a c
(<<<) = after
