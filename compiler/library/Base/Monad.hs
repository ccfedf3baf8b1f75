-- Functor, Applicative and Monad.

infixl 4 <$>, <$, <*>, <*, *>
infixl 1 >>, >>=
infixr 1 =<<

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ container = fmap (\_ -> x) container

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  function <*> argument = liftA2 id function argument
  liftA2 f first second = fmap f first <*> second
  first *> second = (id <$ first) <*> second
  first <* second = liftA2 const first second

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  first >> second = first >>= \_ -> second
  return = pure

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> container = fmap f container

(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< action = action >>= next

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x = [x]
  functions <*> arguments = [f x | f <- functions, x <- arguments]
  liftA2 f firsts seconds = [f x y | x <- firsts, y <- seconds]
  firsts *> seconds = [y | _ <- firsts, y <- seconds]

instance Monad [] where
  choices >>= next = [y | x <- choices, y <- next x]
  (>>) = (*>)

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap f = maybe Nothing (\x -> Just (f x))

instance Applicative Maybe where
  pure = Just
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >>= \_ -> second

instance Monad Maybe where
  option >>= next = maybe Nothing next option

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap f = either Left (\x -> Right (f x))

instance Applicative (Either e) where
  pure = Right
  function <*> argument = function >>= \f -> fmap f argument

instance Monad (Either e) where
  choice >>= next = either Left next choice

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure = const
  function <*> argument = \r -> function r (argument r)

instance Monad ((->) r) where
  reader >>= next = \r -> next (reader r) r

instance Functor ((,) w) where
  fmap f (w, x) = (w, f x)

instance Monoid w => Applicative ((,) w) where
  pure x = (mempty, x)
  (earlier, f) <*> (later, x) = (earlier <> later, f x)

instance Monoid w => Monad ((,) w) where
  (earlier, x) >>= next = case next x of (later, y) -> (earlier <> later, y)
