module Data.Typeable (Typeable, TypeRep, Proxy (..), typeOf, typeRep, cast) where

import Base
import Data.Proxy ()

typeOf :: forall a. Typeable a => a -> TypeRep
typeOf _ = typeRep# (Proxy :: Proxy a)

typeRep :: forall proxy a. Typeable a => proxy a -> TypeRep
typeRep _ = typeRep# (Proxy :: Proxy a)

instance Eq TypeRep where
  (==) = sameType

instance Ord TypeRep where
  compare (TypeRep a as) (TypeRep b bs) = compare (unpackString a, as) (unpackString b, bs)

instance Show TypeRep where
  showsPrec context (TypeRep qualifiedName arguments) =
    case (unqualified (unpackString qualifiedName), arguments) of
      ("[]", [element]) -> showChar '[' . shows element . showChar ']'
      ("->", [from, to]) ->
        showParen (context > 8) (showsPrec 9 from . showString " -> " . showsPrec 8 to)
      (name@('(' : ',' : _), _ : _) | length arguments == length name - 1 ->
        showsTuple (foldr1 (\a b -> a . showChar ',' . b) (map shows arguments))
      (name, []) -> showString name
      (name, _) -> showParen (context > 9) $
        showString name . foldr (\argument rest -> showChar ' ' . showsPrec 10 argument . rest) id
          arguments

unqualified :: String -> String
unqualified name = case span isNameChar name of
  (_ : _, '.' : rest@(_ : _)) -> unqualified rest
  _ -> name
