-- Immutable arrays. A mutable array is the same object under another type, so the hidden methods
-- of IArray also read and write it.
module Internal.Array where

import Base
import Internal.Ix
import Internal.ST

infixl 9 !, //

foreign import prim "newArray#" newArray# :: Int# -> e -> State# s -> (# State# s, Array# e #)
foreign import prim "cloneArray#" cloneArray# :: Array# e -> State# s -> (# State# s, Array# e #)
foreign import prim "readArray#" readArray# :: Array# e -> Int# -> State# s -> (# State# s, e #)
foreign import prim "writeArray#" writeArray# :: Array# e -> Int# -> e -> State# s -> State# s
foreign import prim "indexArray#" indexArray# :: Array# e -> Int# -> (# e #)
foreign import prim "sameObject#" sameArray# :: Array# e -> Array# e -> Int#

-- The bounds, the number of elements, and the elements.
data Array i e = Array !i !i Int# (Array# e)

data UArray i e = UArray !i !i Int# ByteArray#

-- Lets `unsafeFreeze` and `unsafeThaw` see whether two array types are laid out alike.
data Storage i e = BoxedStorage (Array i e) | UnboxedStorage (UArray i e)

class IArray a e where
  -- All are hidden.
  extent :: a i e -> (i, i)
  elementCount :: a i e -> Int
  withElement :: a i e -> Int -> (e -> r) -> r -- fetches without evaluating
  blankArray :: i -> i -> Int -> ST s (a i e)
  filledArray :: i -> i -> Int -> e -> ST s (a i e)
  cloneArray :: a i e -> ST s (a i e)
  readSlot :: a i e -> Int -> ST s e
  writeSlot :: a i e -> Int -> e -> ST s ()
  toStorage :: a i e -> Storage i e
  fromStorage :: Storage i e -> Maybe (a i e)

instance IArray Array e where
  extent (Array low high _ _) = (low, high)
  elementCount (Array _ _ count _) = I# count
  withElement (Array _ _ _ slots) (I# at) use = case indexArray# slots at of (# x #) -> use x
  blankArray low high count = filledArray low high count undefinedElement
  filledArray low high (I# count) x =
    ST (\s -> case newArray# count x s of (# t, slots #) -> strictly t (Array low high count slots))
  cloneArray (Array low high count slots) =
    ST (\s -> case cloneArray# slots s of (# t, copy #) -> strictly t (Array low high count copy))
  readSlot items position = ST $ \s -> case (items, position) of
    (Array _ _ _ slots, I# at) -> readArray# slots at s
  writeSlot items position x = mutate $ \s -> case (items, position) of
    (Array _ _ _ slots, I# at) -> writeArray# slots at x s
  toStorage = BoxedStorage
  fromStorage (BoxedStorage items) = Just items
  fromStorage _ = Nothing

strictly :: State# s -> a -> (# State# s, a #)
strictly s !x = (# s, x #)
{-# INLINE strictly #-}

undefinedElement :: a
undefinedElement = error "(Array.!): undefined array element"

checkedSize :: Ix i => i -> i -> Int
checkedSize low high = case rangeSize (low, high) of
  count -> if count < 0 then negativeRangeSize else count

negativeRangeSize :: a
negativeRangeSize = error "Negative range size"

bounds :: (IArray a e, Ix i) => a i e -> (i, i)
bounds items = extent items

numElements :: (IArray a e, Ix i) => a i e -> Int
numElements items = elementCount items

slotOf :: (IArray a e, Ix i) => a i e -> i -> Int
slotOf items i = offsetIn (extent items) (elementCount items) i
{-# INLINE slotOf #-}

unsafeAt :: (IArray a e, Ix i) => a i e -> Int -> e
unsafeAt items position = withElement items position id

(!) :: (IArray a e, Ix i) => a i e -> i -> e
items ! i = case slotOf items i of !position -> withElement items position id
{-# INLINE (!) #-}

indices :: (IArray a e, Ix i) => a i e -> [i]
indices items = range (extent items)

foldrElements :: IArray a e => (e -> b -> b) -> b -> a i e -> b
foldrElements f end !items = go 0
  where
    go at = if at == elementCount items then end else withElement items at (\x -> f x (go (at + 1)))
{-# INLINE foldrElements #-}

elems :: (IArray a e, Ix i) => a i e -> [e]
elems items = elementList items

elementList :: IArray a e => a i e -> [e]
elementList items = build (\cons nil -> foldrElements cons nil items)

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs items = go 0 (indices items)
  where
    go !at (i : rest)
      | at < elementCount items = withElement items at (\x -> (i, x) : go (at + 1) rest)
    go _ _ = []

-- Makes an array, changes it in place, and freezes it.
create :: ST RealWorld array -> (array -> ST RealWorld ()) -> array
create make change = unsafePerformIO (stToIO (make >>= \items -> change items >> pure items))
{-# INLINE create #-}

blankWithin :: (IArray a e, Ix i) => (i, i) -> ST s (a i e)
blankWithin (low, high) = blankArray low high (checkedSize low high)

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array limits changes = create (blankWithin limits) (assign changes)
{-# INLINE array #-}

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
items // changes = create (cloneArray items) (assign changes)
{-# INLINE (//) #-}

assign :: (IArray a e, Ix i) => [(i, e)] -> a i e -> ST s ()
assign changes items = mapM_ (\(i, x) -> writeSlot items (slotOf items i) x) changes
{-# INLINE assign #-}

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray limits values = create (blankWithin limits) $ \items ->
  fillFrom (elementCount items) (writeSlot items) values

-- Never looks at the list beyond the elements that it needs.
fillFrom :: Monad m => Int -> (Int -> e -> m ()) -> [e] -> m ()
fillFrom count write = go 0
  where
    go at values
      | at < count, x : rest <- values = write at x >> go (at + 1) rest
      | otherwise = return ()
{-# INLINE fillFrom #-}

-- Runs the action for each position below the count.
forSlots :: Monad m => Int -> (Int -> m ()) -> m ()
forSlots count action = go 0
  where
    go at = if at < count then action at >> go (at + 1) else return ()
{-# INLINE forSlots #-}

accumArray :: (IArray a e, Ix i) => (e -> x -> e) -> e -> (i, i) -> [(i, x)] -> a i e
accumArray f start (low, high) changes =
  create (filledArray low high (checkedSize low high) start) (accumulate f changes)
{-# INLINE accumArray #-}

accum :: (IArray a e, Ix i) => (e -> x -> e) -> a i e -> [(i, x)] -> a i e
accum f items changes = create (cloneArray items) (accumulate f changes)
{-# INLINE accum #-}

accumulate :: (IArray a e, Ix i) => (e -> x -> e) -> [(i, x)] -> a i e -> ST s ()
accumulate f changes items = mapM_ change changes
  where
    change (i, x) = case slotOf items i of
      !at -> readSlot items at >>= \old -> writeSlot items at $! f old x
{-# INLINE accumulate #-}

amap :: (IArray a x, IArray a e, Ix i) => (x -> e) -> a i x -> a i e
amap f items = mapElements f items

mapElements :: (IArray a x, IArray b e) => (x -> e) -> a i x -> b i e
mapElements f source = create (blankLike source) $ \target ->
  forSlots (elementCount source) (\at -> withElement source at (\x -> writeSlot target at (f x)))

blankLike :: (IArray a x, IArray b e) => a i x -> ST s (b i e)
blankLike model = case extent model of (low, high) -> blankArray low high (elementCount model)

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap limits f items = array limits [(i, items ! f i) | i <- range limits]

sameElements :: (IArray a e, Ix i, Eq e) => a i e -> a i e -> Bool
sameElements a b
  | elementCount a == 0 = elementCount b == 0
  | otherwise = extent a == extent b && all same [0 .. elementCount a - 1]
  where
    same at = unsafeAt a at == unsafeAt b at

showsArray :: (IArray a e, Ix i, Show i, Show e) => Int -> a i e -> ShowS
showsArray context items = showParen (context > 9) $
  showString "array " . showsPrec 11 (bounds items) . showChar ' ' . shows (assocs items)

instance (Ix i, Eq e) => Eq (Array i e) where
  (==) = sameElements

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec = showsArray

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec context = runReader $ atPrecedence 10 context $
    token "array" *> liftA2 array (readerAt 11) (readerAt 11)

instance Functor (Array i) where
  fmap = mapElements

instance Foldable (Array i) where
  foldr = foldrElements
  length = elementCount
  foldl' f start items = go start 0
    where
      go !total at
        | at == elementCount items = total
        | otherwise = withElement items at (\x -> go (f total x) (at + 1))

instance Ix i => Traversable (Array i) where
  traverse f items = listArray (bounds items) <$> traverse f (elems items)
