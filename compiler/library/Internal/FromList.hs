-- Containers are shown and read as a call of `fromList`.
module Internal.FromList (showsFromList, readsFromList) where

import Base

showsFromList :: Show a => Int -> [a] -> ShowS
showsFromList context items = showParen (context > 10) (showString "fromList " . shows items)

readsFromList :: Read a => ([a] -> container) -> Int -> ReadS container
readsFromList fromList context =
  runReader (atPrecedence 10 context (token "fromList" *> fmap fromList (readerAt 11)))
