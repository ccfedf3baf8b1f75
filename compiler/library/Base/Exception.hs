-- Exceptions, and the ones that compiled code throws by itself.

data Proxy a = Proxy

data TypeRep = TypeRep Addr# [TypeRep]

-- The compiler solves this class for every type.
class Typeable a where
  typeRep# :: Proxy a -> TypeRep

sameType :: TypeRep -> TypeRep -> Bool
sameType (TypeRep a as) (TypeRep b bs) = sameText a b 0# && sameArguments as bs
  where
    sameArguments (x : xs) (y : ys) = sameType x y && sameArguments xs ys
    sameArguments xs ys = listNull xs && listNull ys

-- Opaque, or code for one type could be moved above the test and then run early on another.
cast :: forall a b. (Typeable a, Typeable b) => a -> Maybe b
cast x
  | sameType (typeRep# (Proxy :: Proxy a)) (typeRep# (Proxy :: Proxy b)) = Just (unsafeCoerce x)
  | otherwise = Nothing
{-# NOINLINE cast #-}

data SomeException = forall e. Exception e => SomeException e

class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException e = SomeException e
  fromException (SomeException e) = cast e
  displayException e = show e

instance Show SomeException where
  showsPrec context (SomeException e) = showsPrec context e

instance Exception SomeException where
  toException e = e
  fromException = Just
  displayException (SomeException e) = displayException e

throw :: Exception e => e -> a
throw e = raise# (toException e)

throwIO :: Exception e => e -> IO a
throwIO e = IO (\s -> raiseIO# (toException e) s)

catchAny :: IO a -> (SomeException -> IO a) -> IO a
catchAny action handler = IO (\s -> catch# (\t -> unIO action t) (\e t -> unIO (handler e) t) s)

-- A string literal as a value.
data Text = Text Addr#

newtype ErrorCall = ErrorCall String
  deriving (Eq, Ord)

instance Show ErrorCall where
  showsPrec _ (ErrorCall message) = showString message

instance Exception ErrorCall

error, errorWithoutStackTrace :: String -> a
error message = raise# (SomeException (ErrorCall message))
errorWithoutStackTrace message = error message

undefined :: a
undefined = error "Prelude.undefined"

data ArithException
  = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)

instance Show ArithException where
  show e = case e of
    Overflow -> "arithmetic overflow"
    Underflow -> "arithmetic underflow"
    LossOfPrecision -> "loss of precision"
    DivideByZero -> "divide by zero"
    Denormal -> "denormal"
    RatioZeroDenominator -> "Ratio has zero denominator"

instance Exception ArithException

divideByZero, overflow, zeroDenominator :: a
divideByZero = raise# (SomeException DivideByZero)
overflow = raise# (SomeException Overflow)
zeroDenominator = raise# (SomeException RatioZeroDenominator)

data NonTermination = NonTermination

instance Show NonTermination where
  show _ = "<<loop>>"

instance Exception NonTermination

newtype PatternMatchFail = PatternMatchFail String

instance Show PatternMatchFail where
  show (PatternMatchFail message) = message

instance Exception PatternMatchFail

newtype NoMethodError = NoMethodError String

instance Show NoMethodError where
  show (NoMethodError message) = message

instance Exception NoMethodError

newtype RecConError = RecConError String

instance Show RecConError where
  show (RecConError message) = message

instance Exception RecConError

newtype RecSelError = RecSelError String

instance Show RecSelError where
  show (RecSelError message) = message

instance Exception RecSelError

patternFail, noMethod, missingField, selectorFail :: Addr# -> a
patternFail at =
  raise# (SomeException (PatternMatchFail (located ": Non-exhaustive patterns in "# at)))
noMethod at = raise# $ SomeException $
  NoMethodError (located ": No instance nor default method for class operation "# at)
missingField at =
  raise# (SomeException (RecConError (located ": Missing field in record construction "# at)))
selectorFail name =
  raise# (SomeException (RecSelError ("No match in record selector " ++ unpackString name)))

-- Puts the complaint in place of the bar in "location|subject".
located :: Addr# -> Addr# -> String
located complaint at = go (unpackOnto at "\n")
  where
    go ('|' : subject) = unpackOnto complaint subject
    go (c : rest) = c : go rest
    go [] = []
