-- Mutable arrays.
module Internal.Array.Mutable where

import Base
import Internal.Array
import Internal.Array.Unboxed
import Internal.Ix
import Internal.ST

newtype STArray s i e = STArray (Array i e)

newtype STUArray s i e = STUArray (UArray i e)

newtype IOArray i e = IOArray (Array i e)

newtype IOUArray i e = IOUArray (UArray i e)

class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  getNumElements :: Ix i => a i e -> m Int
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray_, unsafeNewArray_ :: Ix i => (i, i) -> m (a i e)
  unsafeRead :: Ix i => a i e -> Int -> m e
  unsafeWrite :: Ix i => a i e -> Int -> e -> m ()
  -- Hidden: the array itself or, given True, a copy; and the way back, if the layout fits.
  shareStorage :: Bool -> a i e -> m (Storage i e)
  adoptStorage :: Bool -> Storage i e -> Maybe (m (a i e))
  unsafeNewArray_ limits = newArray_ limits

instance MArray (STArray s) e (ST s) where
  getBounds (STArray items) = pure $! extent items
  getNumElements (STArray items) = pure $! elementCount items
  newArray limits x = STArray <$> filledWithin limits x
  newArray_ limits = newArray limits undefinedMutableElement
  unsafeRead (STArray items) at = readSlot items at
  unsafeWrite (STArray items) at x = writeSlot items at x
  shareStorage copy (STArray items) = toStorage <$> copiedIf copy items
  adoptStorage copy storage = fmap STArray . copiedIf copy <$> fromStorage storage

instance Unboxed e => MArray (STUArray s) e (ST s) where
  getBounds (STUArray items) = pure $! extent items
  getNumElements (STUArray items) = pure $! elementCount items
  newArray limits x = STUArray <$> filledWithin limits x
  newArray_ limits = STUArray <$> blankWithin limits
  unsafeRead (STUArray items) at = readSlot items at
  unsafeWrite (STUArray items) at x = writeSlot items at x
  shareStorage copy (STUArray items) = toStorage <$> copiedIf copy items
  adoptStorage copy storage = fmap STUArray . copiedIf copy <$> fromStorage storage

instance MArray IOArray e IO where
  getBounds (IOArray items) = pure $! extent items
  getNumElements (IOArray items) = pure $! elementCount items
  newArray limits x = IOArray <$> stToIO (filledWithin limits x)
  newArray_ limits = newArray limits undefinedMutableElement
  unsafeRead (IOArray items) at = stToIO (readSlot items at)
  unsafeWrite (IOArray items) at x = stToIO (writeSlot items at x)
  shareStorage copy (IOArray items) = toStorage <$> stToIO (copiedIf copy items)
  adoptStorage copy storage = fmap IOArray . stToIO . copiedIf copy <$> fromStorage storage

instance Unboxed e => MArray IOUArray e IO where
  getBounds (IOUArray items) = pure $! extent items
  getNumElements (IOUArray items) = pure $! elementCount items
  newArray limits x = IOUArray <$> stToIO (filledWithin limits x)
  newArray_ limits = IOUArray <$> stToIO (blankWithin limits)
  unsafeRead (IOUArray items) at = stToIO (readSlot items at)
  unsafeWrite (IOUArray items) at x = stToIO (writeSlot items at x)
  shareStorage copy (IOUArray items) = toStorage <$> stToIO (copiedIf copy items)
  adoptStorage copy storage = fmap IOUArray . stToIO . copiedIf copy <$> fromStorage storage

instance Eq (STArray s i e) where
  STArray (Array _ _ _ a) == STArray (Array _ _ _ b) = isTrue# (sameArray# a b)

instance Eq (STUArray s i e) where
  STUArray (UArray _ _ _ a) == STUArray (UArray _ _ _ b) = isTrue# (sameBytes# a b)

instance Eq (IOArray i e) where
  IOArray a == IOArray b = STArray a == STArray b

instance Eq (IOUArray i e) where
  IOUArray a == IOUArray b = STUArray a == STUArray b

undefinedMutableElement :: a
undefinedMutableElement = error "MArray: undefined array element"

filledWithin :: (IArray a e, Ix i) => (i, i) -> e -> ST s (a i e)
filledWithin (low, high) x = filledArray low high (checkedSize low high) x

copiedIf :: IArray a e => Bool -> a i e -> ST s (a i e)
copiedIf copy items = if copy then cloneArray items else pure items

mutableSlotOf :: (MArray a e m, Ix i) => a i e -> i -> m Int
mutableSlotOf items i = do
  limits <- getBounds items
  count <- getNumElements items
  return $! offsetIn limits count i
{-# INLINE mutableSlotOf #-}

readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray items i = mutableSlotOf items i >>= \at -> unsafeRead items at
{-# INLINE readArray #-}

writeArray :: (MArray a e m, Ix i) => a i e -> i -> e -> m ()
writeArray items i x = mutableSlotOf items i >>= \at -> unsafeWrite items at x
{-# INLINE writeArray #-}

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray limits values = do
  items <- newArray_ limits
  count <- getNumElements items
  items <$ fillFrom count (unsafeWrite items) values

getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems items = getNumElements items >>= go []
  where
    go later 0 = return later
    go later left = unsafeRead items (left - 1) >>= \x -> go (x : later) (left - 1)

getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs items = liftA2 (zip . range) (getBounds items) (getElems items)

mapArray :: (MArray a x m, MArray a e m, Ix i) => (x -> e) -> a i x -> m (a i e)
mapArray f source = do
  limits <- getBounds source
  getElems source >>= newListArray limits . map f

mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices limits f source = mapM (readArray source . f) (range limits) >>= newListArray limits

freeze, unsafeFreeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze = frozen True
unsafeFreeze = frozen False

frozen :: (Ix i, MArray a e m, IArray b e) => Bool -> a i e -> m (b i e)
frozen copy items = shareStorage copy items >>= maybe converted return . fromStorage
  where
    converted = do
      limits <- getBounds items
      values <- getElems items
      return $! listArray limits values

thaw, unsafeThaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw = thawed True
unsafeThaw = thawed False

thawed :: (Ix i, IArray a e, MArray b e m) => Bool -> a i e -> m (b i e)
thawed copy items =
  maybe (newListArray (bounds items) (elems items)) id (adoptStorage copy (toStorage items))

runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray action = case unsafePerformIO (stToIO action) of STArray items -> items

runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray action = case unsafePerformIO (stToIO action) of STUArray items -> items
