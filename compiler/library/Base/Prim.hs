-- The primitives that the Prelude needs. The rest are in GHC.Prim and Internal.Memory.

infix 4 ==#, /=#, <#, <=#, >#, >=#, ==##, /=##, <##, <=##, >##, >=##
infixl 6 +#, -#, +##, -##
infixl 7 *#, *##, /##

foreign import prim "+#" (+#) :: Int# -> Int# -> Int#
foreign import prim "-#" (-#) :: Int# -> Int# -> Int#
foreign import prim "*#" (*#) :: Int# -> Int# -> Int#
foreign import prim "==#" (==#) :: Int# -> Int# -> Int#
foreign import prim "/=#" (/=#) :: Int# -> Int# -> Int#
foreign import prim "<#" (<#) :: Int# -> Int# -> Int#
foreign import prim "<=#" (<=#) :: Int# -> Int# -> Int#
foreign import prim ">#" (>#) :: Int# -> Int# -> Int#
foreign import prim ">=#" (>=#) :: Int# -> Int# -> Int#
foreign import prim "andI#" andI# :: Int# -> Int# -> Int#
foreign import prim "orI#" orI# :: Int# -> Int# -> Int#
foreign import prim "xorI#" xorI# :: Int# -> Int# -> Int#
foreign import prim "uncheckedIShiftL#" uncheckedIShiftL# :: Int# -> Int# -> Int#
foreign import prim "uncheckedIShiftRA#" uncheckedIShiftRA# :: Int# -> Int# -> Int#
foreign import prim "uncheckedIShiftRL#" uncheckedIShiftRL# :: Int# -> Int# -> Int#
foreign import prim "addIntOverflows#" addIntOverflows# :: Int# -> Int# -> Int#
foreign import prim "subIntOverflows#" subIntOverflows# :: Int# -> Int# -> Int#
foreign import prim "mulIntMayOflo#" mulIntMayOflo# :: Int# -> Int# -> Int#
foreign import prim "quotInt#" quotInt# :: Int# -> Int# -> Int#
foreign import prim "remInt#" remInt# :: Int# -> Int# -> Int#
foreign import prim "divInt#" divInt# :: Int# -> Int# -> Int#
foreign import prim "modInt#" modInt# :: Int# -> Int# -> Int#
foreign import prim "negateInt#" negateInt# :: Int# -> Int#

foreign import prim "+#" plusWord# :: Word# -> Word# -> Word#
foreign import prim "-#" minusWord# :: Word# -> Word# -> Word#
foreign import prim "*#" timesWord# :: Word# -> Word# -> Word#
foreign import prim "quotWord#" quotWord# :: Word# -> Word# -> Word#
foreign import prim "remWord#" remWord# :: Word# -> Word# -> Word#
foreign import prim "==#" eqWord# :: Word# -> Word# -> Int#
foreign import prim "ltWord#" ltWord# :: Word# -> Word# -> Int#
foreign import prim "leWord#" leWord# :: Word# -> Word# -> Int#

foreign import prim "retype#" ord# :: Char# -> Int#
foreign import prim "retype#" chr# :: Int# -> Char#
foreign import prim "retype#" int2Word# :: Int# -> Word#
foreign import prim "retype#" word2Int# :: Word# -> Int#

foreign import prim "+##" (+##) :: Double# -> Double# -> Double#
foreign import prim "-##" (-##) :: Double# -> Double# -> Double#
foreign import prim "*##" (*##) :: Double# -> Double# -> Double#
foreign import prim "/##" (/##) :: Double# -> Double# -> Double#
foreign import prim "**##" (**##) :: Double# -> Double# -> Double#
foreign import prim "==##" (==##) :: Double# -> Double# -> Int#
foreign import prim "/=##" (/=##) :: Double# -> Double# -> Int#
foreign import prim "<##" (<##) :: Double# -> Double# -> Int#
foreign import prim "<=##" (<=##) :: Double# -> Double# -> Int#
foreign import prim ">##" (>##) :: Double# -> Double# -> Int#
foreign import prim ">=##" (>=##) :: Double# -> Double# -> Int#
foreign import prim "negateDouble#" negateDouble# :: Double# -> Double#
foreign import prim "fabsDouble#" fabsDouble# :: Double# -> Double#
foreign import prim "sqrtDouble#" sqrtDouble# :: Double# -> Double#
foreign import prim "expDouble#" expDouble# :: Double# -> Double#
foreign import prim "logDouble#" logDouble# :: Double# -> Double#
foreign import prim "sinDouble#" sinDouble# :: Double# -> Double#
foreign import prim "cosDouble#" cosDouble# :: Double# -> Double#
foreign import prim "tanDouble#" tanDouble# :: Double# -> Double#
foreign import prim "asinDouble#" asinDouble# :: Double# -> Double#
foreign import prim "acosDouble#" acosDouble# :: Double# -> Double#
foreign import prim "atanDouble#" atanDouble# :: Double# -> Double#
foreign import prim "sinhDouble#" sinhDouble# :: Double# -> Double#
foreign import prim "coshDouble#" coshDouble# :: Double# -> Double#
foreign import prim "tanhDouble#" tanhDouble# :: Double# -> Double#
foreign import prim "asinhDouble#" asinhDouble# :: Double# -> Double#
foreign import prim "acoshDouble#" acoshDouble# :: Double# -> Double#
foreign import prim "atanhDouble#" atanhDouble# :: Double# -> Double#

foreign import prim "plusFloat#" plusFloat# :: Float# -> Float# -> Float#
foreign import prim "minusFloat#" minusFloat# :: Float# -> Float# -> Float#
foreign import prim "timesFloat#" timesFloat# :: Float# -> Float# -> Float#
foreign import prim "divideFloat#" divideFloat# :: Float# -> Float# -> Float#
foreign import prim "powerFloat#" powerFloat# :: Float# -> Float# -> Float#
foreign import prim "eqFloat#" eqFloat# :: Float# -> Float# -> Int#
foreign import prim "neFloat#" neFloat# :: Float# -> Float# -> Int#
foreign import prim "ltFloat#" ltFloat# :: Float# -> Float# -> Int#
foreign import prim "leFloat#" leFloat# :: Float# -> Float# -> Int#
foreign import prim "gtFloat#" gtFloat# :: Float# -> Float# -> Int#
foreign import prim "geFloat#" geFloat# :: Float# -> Float# -> Int#
foreign import prim "negateFloat#" negateFloat# :: Float# -> Float#
foreign import prim "fabsFloat#" fabsFloat# :: Float# -> Float#
foreign import prim "sqrtFloat#" sqrtFloat# :: Float# -> Float#
foreign import prim "expFloat#" expFloat# :: Float# -> Float#
foreign import prim "logFloat#" logFloat# :: Float# -> Float#
foreign import prim "sinFloat#" sinFloat# :: Float# -> Float#
foreign import prim "cosFloat#" cosFloat# :: Float# -> Float#
foreign import prim "tanFloat#" tanFloat# :: Float# -> Float#
foreign import prim "asinFloat#" asinFloat# :: Float# -> Float#
foreign import prim "acosFloat#" acosFloat# :: Float# -> Float#
foreign import prim "atanFloat#" atanFloat# :: Float# -> Float#
foreign import prim "sinhFloat#" sinhFloat# :: Float# -> Float#
foreign import prim "coshFloat#" coshFloat# :: Float# -> Float#
foreign import prim "tanhFloat#" tanhFloat# :: Float# -> Float#
foreign import prim "asinhFloat#" asinhFloat# :: Float# -> Float#
foreign import prim "acoshFloat#" acoshFloat# :: Float# -> Float#
foreign import prim "atanhFloat#" atanhFloat# :: Float# -> Float#

foreign import prim "int2Double#" int2Double# :: Int# -> Double#
foreign import prim "word2Double#" word2Double# :: Word# -> Double#
foreign import prim "double2Int#" double2Int# :: Double# -> Int#
foreign import prim "double2Bits#" double2Bits# :: Double# -> Int#
foreign import prim "int2Float#" int2Float# :: Int# -> Float#
foreign import prim "float2Double#" float2Double# :: Float# -> Double#
foreign import prim "double2Float#" double2Float# :: Double# -> Float#

foreign import prim "indexCharOffAddr#" byteAt# :: Addr# -> Int# -> Int#
foreign import prim "sizeofByteArray#" sizeofByteArray# :: ByteArray# -> Int#
foreign import prim "indexIntArray#" indexIntArray# :: ByteArray# -> Int# -> Int#
foreign import prim "indexWord8Array#" indexBytes# :: ByteArray# -> Int# -> Int#

foreign import prim "dataToTag#" dataToTag# :: a -> Int#
foreign import prim "coerce#" unsafeCoerce :: a -> b
foreign import prim "newWorld#" newWorld# :: a -> State# s
foreign import prim "raise#" raise# :: a -> b
foreign import prim "raiseIO#" raiseIO# :: a -> State# RealWorld -> (# State# RealWorld, b #)
foreign import prim "onLoop#" onLoop# :: a -> State# RealWorld -> State# RealWorld
foreign import prim "catch#" catch#
  :: (State# RealWorld -> (# State# RealWorld, a #))
  -> (b -> State# RealWorld -> (# State# RealWorld, a #))
  -> State# RealWorld
  -> (# State# RealWorld, a #)

isTrue# :: Int# -> Bool
isTrue# n = case n of
  0# -> False
  _ -> True
