module Internal.Alternative (Alternative (..), MonadPlus (..)) where

import Base

infixl 3 <|>

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some item = let one = liftA2 (:) item (one <|> pure []) in one
  many item = let several = liftA2 (:) item several <|> pure [] in several

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus = (<|>)

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance MonadPlus []

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> second = second
  first <|> _ = first

instance MonadPlus Maybe

instance Alternative IO where
  empty = fail "mzero"
  first <|> second = first `catchAny` \e -> case fromException e of
    Just IOError {} -> second
    Nothing -> throwIO e

instance MonadPlus IO
