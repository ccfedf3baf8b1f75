//! Primitive operations: the table of built-in ones, and calls into the runtime.

use internment::Intern;

use super::Rep::{self, Double as D, Float as F, Lazy as L, Value as V, Void as S, Word as W};
use super::{Atom, Literal};
use crate::symbol::Symbol;

/// What a primitive may do besides giving its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Nothing: it may be dropped, shared, or run early.
    Pure,
    /// It may be dropped or shared, but not moved above the test that guards it.
    Partial,
    /// Like `Partial`, and it allocates its result, so it may collect.
    Build,
    /// Reads mutable memory.
    Read,
    /// Changes mutable memory.
    Write,
    /// Makes a new mutable object, so it may collect.
    Allocate,
    /// Is seen outside the program, may end it, and may collect.
    Io,
    /// Runs Haskell code.
    Call,
    /// Does not return.
    Throw,
}

impl Effect {
    /// Whether the result depends on the operands alone, and nothing else changes.
    pub fn is_function(self) -> bool {
        matches!(self, Effect::Pure | Effect::Partial | Effect::Build)
    }

    pub fn may_collect(self) -> bool {
        matches!(self, Effect::Build | Effect::Allocate | Effect::Io | Effect::Call)
    }
}

/// A C function of the runtime, which the library names with `foreign import ccall`.
/// `Void` operands are not passed, and there is at most one result that is not `Void`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Foreign {
    pub name: Symbol,
    pub operands: Vec<Rep>,
    pub results: Vec<Rep>,
}

impl Foreign {
    fn effect(&self) -> Effect {
        if self.operands.contains(&S) {
            Effect::Io
        } else if self.results.iter().any(|rep| rep.is_pointer()) {
            Effect::Build
        } else {
            Effect::Partial
        }
    }
}

macro_rules! primitives {
    ($($variant:ident $name:literal ($($operand:ident)*) -> ($($result:ident)*) $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Prim {
            $($variant,)*
            Foreign(Intern<Foreign>),
        }

        impl Prim {
            /// The built-in primitive that `foreign import prim "name"` refers to.
            pub fn by_name(name: &str) -> Option<Prim> {
                match name {
                    $($name => Some(Prim::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Prim::$variant => $name,)*
                    Prim::Foreign(foreign) => foreign.name.as_str(),
                }
            }

            pub fn operands(self) -> &'static [Rep] {
                match self {
                    $(Prim::$variant => &[$($operand),*],)*
                    Prim::Foreign(foreign) => &foreign.as_ref().operands,
                }
            }

            /// Empty if the primitive throws.
            pub fn results(self) -> &'static [Rep] {
                match self {
                    $(Prim::$variant => &[$($result),*],)*
                    Prim::Foreign(foreign) => &foreign.as_ref().results,
                }
            }

            pub fn effect(self) -> Effect {
                match self {
                    $(Prim::$variant => Effect::$effect,)*
                    Prim::Foreign(foreign) => foreign.effect(),
                }
            }
        }
    };
}

impl Prim {
    pub fn foreign(name: Symbol, operands: Vec<Rep>, results: Vec<Rep>) -> Prim {
        Prim::Foreign(Intern::new(Foreign { name, operands, results }))
    }

    /// Several results, or one that is not evaluated, come as an unboxed tuple.
    pub fn returns_tuple(self) -> bool {
        matches!(self.results(), [L] | [_, _, ..])
    }

    /// Whether it takes a few cycles and cannot fail, whatever guarded it.
    pub fn is_quick(self, args: &[Atom]) -> bool {
        use Prim::*;
        match self {
            IntQuot | IntRem | IntDiv | IntMod => matches!(args[1], Atom::Lit(Literal::Word(1..))),
            DoublePower | DoubleExp | DoubleLog | DoubleSin | DoubleCos | DoubleTan
            | DoubleAsin | DoubleAcos | DoubleAtan | DoubleSinh | DoubleCosh | DoubleTanh
            | DoubleAsinh | DoubleAcosh | DoubleAtanh | FloatPower | FloatExp | FloatLog
            | FloatSin | FloatCos | FloatTan | FloatAsin | FloatAcos | FloatAtan | FloatSinh
            | FloatCosh | FloatTanh | FloatAsinh | FloatAcosh | FloatAtanh => false,
            _ => self.effect() == Effect::Pure,
        }
    }
}

primitives! {
    // Int#. Comparisons give 0 or 1; shift counts are 0 to 63; arithmetic wraps.
    IntAdd "+#" (W W) -> (W) Pure;
    IntSub "-#" (W W) -> (W) Pure;
    IntMul "*#" (W W) -> (W) Pure;
    IntEq "==#" (W W) -> (W) Pure;
    IntNe "/=#" (W W) -> (W) Pure;
    IntLt "<#" (W W) -> (W) Pure;
    IntLe "<=#" (W W) -> (W) Pure;
    IntGt ">#" (W W) -> (W) Pure;
    IntGe ">=#" (W W) -> (W) Pure;
    And "andI#" (W W) -> (W) Pure;
    Or "orI#" (W W) -> (W) Pure;
    Xor "xorI#" (W W) -> (W) Pure;
    ShiftLeft "uncheckedIShiftL#" (W W) -> (W) Pure;
    ShiftRight "uncheckedIShiftRA#" (W W) -> (W) Pure;
    ShiftRightLogical "uncheckedIShiftRL#" (W W) -> (W) Pure;
    IntNegate "negateInt#" (W) -> (W) Pure;
    Not "notI#" (W) -> (W) Pure;
    PopCount "popCnt#" (W) -> (W) Pure;
    LeadingZeros "clz#" (W) -> (W) Pure;
    TrailingZeros "ctz#" (W) -> (W) Pure;
    NarrowInt8 "narrow8Int#" (W) -> (W) Pure;
    NarrowInt16 "narrow16Int#" (W) -> (W) Pure;
    NarrowInt32 "narrow32Int#" (W) -> (W) Pure;

    // Changes the type and not the bits: `ord#`, `chr#`, `int2Word#` and the like.
    Retype "retype#" (W) -> (W) Pure;

    // 1 if the operation would overflow.
    AddOverflows "addIntOverflows#" (W W) -> (W) Pure;
    SubOverflows "subIntOverflows#" (W W) -> (W) Pure;
    MulOverflows "mulIntMayOflo#" (W W) -> (W) Pure;

    // The caller rules out a zero divisor, and for the signed ones minBound over -1.
    IntQuot "quotInt#" (W W) -> (W) Partial;
    IntRem "remInt#" (W W) -> (W) Partial;
    IntDiv "divInt#" (W W) -> (W) Partial;
    IntMod "modInt#" (W W) -> (W) Partial;
    WordQuot "quotWord#" (W W) -> (W) Partial;
    WordRem "remWord#" (W W) -> (W) Partial;
    WordLt "ltWord#" (W W) -> (W) Pure;
    WordLe "leWord#" (W W) -> (W) Pure;

    // Double#
    DoubleAdd "+##" (D D) -> (D) Pure;
    DoubleSub "-##" (D D) -> (D) Pure;
    DoubleMul "*##" (D D) -> (D) Pure;
    DoubleDiv "/##" (D D) -> (D) Pure;
    DoublePower "**##" (D D) -> (D) Pure;
    DoubleEq "==##" (D D) -> (W) Pure;
    DoubleNe "/=##" (D D) -> (W) Pure;
    DoubleLt "<##" (D D) -> (W) Pure;
    DoubleLe "<=##" (D D) -> (W) Pure;
    DoubleGt ">##" (D D) -> (W) Pure;
    DoubleGe ">=##" (D D) -> (W) Pure;
    DoubleNegate "negateDouble#" (D) -> (D) Pure;
    DoubleFabs "fabsDouble#" (D) -> (D) Pure;
    DoubleSqrt "sqrtDouble#" (D) -> (D) Pure;
    DoubleExp "expDouble#" (D) -> (D) Pure;
    DoubleLog "logDouble#" (D) -> (D) Pure;
    DoubleSin "sinDouble#" (D) -> (D) Pure;
    DoubleCos "cosDouble#" (D) -> (D) Pure;
    DoubleTan "tanDouble#" (D) -> (D) Pure;
    DoubleAsin "asinDouble#" (D) -> (D) Pure;
    DoubleAcos "acosDouble#" (D) -> (D) Pure;
    DoubleAtan "atanDouble#" (D) -> (D) Pure;
    DoubleSinh "sinhDouble#" (D) -> (D) Pure;
    DoubleCosh "coshDouble#" (D) -> (D) Pure;
    DoubleTanh "tanhDouble#" (D) -> (D) Pure;
    DoubleAsinh "asinhDouble#" (D) -> (D) Pure;
    DoubleAcosh "acoshDouble#" (D) -> (D) Pure;
    DoubleAtanh "atanhDouble#" (D) -> (D) Pure;

    // Float#
    FloatAdd "plusFloat#" (F F) -> (F) Pure;
    FloatSub "minusFloat#" (F F) -> (F) Pure;
    FloatMul "timesFloat#" (F F) -> (F) Pure;
    FloatDiv "divideFloat#" (F F) -> (F) Pure;
    FloatPower "powerFloat#" (F F) -> (F) Pure;
    FloatEq "eqFloat#" (F F) -> (W) Pure;
    FloatNe "neFloat#" (F F) -> (W) Pure;
    FloatLt "ltFloat#" (F F) -> (W) Pure;
    FloatLe "leFloat#" (F F) -> (W) Pure;
    FloatGt "gtFloat#" (F F) -> (W) Pure;
    FloatGe "geFloat#" (F F) -> (W) Pure;
    FloatNegate "negateFloat#" (F) -> (F) Pure;
    FloatFabs "fabsFloat#" (F) -> (F) Pure;
    FloatSqrt "sqrtFloat#" (F) -> (F) Pure;
    FloatExp "expFloat#" (F) -> (F) Pure;
    FloatLog "logFloat#" (F) -> (F) Pure;
    FloatSin "sinFloat#" (F) -> (F) Pure;
    FloatCos "cosFloat#" (F) -> (F) Pure;
    FloatTan "tanFloat#" (F) -> (F) Pure;
    FloatAsin "asinFloat#" (F) -> (F) Pure;
    FloatAcos "acosFloat#" (F) -> (F) Pure;
    FloatAtan "atanFloat#" (F) -> (F) Pure;
    FloatSinh "sinhFloat#" (F) -> (F) Pure;
    FloatCosh "coshFloat#" (F) -> (F) Pure;
    FloatTanh "tanhFloat#" (F) -> (F) Pure;
    FloatAsinh "asinhFloat#" (F) -> (F) Pure;
    FloatAcosh "acoshFloat#" (F) -> (F) Pure;
    FloatAtanh "atanhFloat#" (F) -> (F) Pure;

    // Conversions. Out of range, a truncation gives minBound.
    IntToDouble "int2Double#" (W) -> (D) Pure;
    WordToDouble "word2Double#" (W) -> (D) Pure;
    BitsToDouble "bits2Double#" (W) -> (D) Pure;
    DoubleToInt "double2Int#" (D) -> (W) Pure;
    DoubleToBits "double2Bits#" (D) -> (W) Pure;
    IntToFloat "int2Float#" (W) -> (F) Pure;
    BitsToFloat "bits2Float#" (W) -> (F) Pure;
    FloatToInt "float2Int#" (F) -> (W) Pure;
    FloatToBits "float2Bits#" (F) -> (W) Pure;
    FloatToDouble "float2Double#" (F) -> (D) Pure;
    DoubleToFloat "double2Float#" (D) -> (F) Pure;

    // A byte of a string literal.
    IndexByte "indexCharOffAddr#" (W W) -> (W) Partial;

    // The constructor's position in its declaration.
    DataToTag "dataToTag#" (V) -> (W) Pure;

    // The value of a thunk that has been evaluated; any other pointer as it is.
    Follow "follow#" (L) -> (L) Read;

    // Exceptions. `catch# action handler` runs `handler exception` if `action` throws.
    Raise "raise#" (L) -> () Throw;
    RaiseIo "raiseIO#" (L S) -> () Throw;
    Catch "catch#" (L L S) -> (S L) Call;

    // Gives the exception to throw when a thunk demands itself.
    OnLoop "onLoop#" (L S) -> (S) Write;

    // A token that depends on its operand, so that the effects in `runST` are never shared.
    NewWorld "newWorld#" (L) -> (S) Write;

    // References
    NewRef "newMutVar#" (L S) -> (S V) Allocate;
    ReadRef "readMutVar#" (V S) -> (S L) Read;
    WriteRef "writeMutVar#" (V L S) -> (S) Write;

    // Whether two references or arrays are the same object.
    SameObject "sameObject#" (V V) -> (W) Pure;

    // Arrays of pointers. Mutable and frozen arrays are the same object; indices are unchecked.
    NewArray "newArray#" (W L S) -> (S V) Allocate;
    CloneArray "cloneArray#" (V S) -> (S V) Allocate;
    ReadArray "readArray#" (V W S) -> (S L) Read;
    WriteArray "writeArray#" (V W L S) -> (S) Write;
    IndexArray "indexArray#" (V W) -> (L) Partial;
    ArraySize "sizeofArray#" (V) -> (W) Pure;

    // Arrays of bytes, sized in bytes, zeroed when made, and indexed in elements.
    NewBytes "newByteArray#" (W S) -> (S V) Allocate;
    CloneBytes "cloneByteArray#" (V S) -> (S V) Allocate;
    BytesSize "sizeofByteArray#" (V) -> (W) Pure;
    ReadInt "readIntArray#" (V W S) -> (S W) Read;
    WriteInt "writeIntArray#" (V W W S) -> (S) Write;
    IndexInt "indexIntArray#" (V W) -> (W) Partial;
    ReadWord8 "readWord8Array#" (V W S) -> (S W) Read;
    WriteWord8 "writeWord8Array#" (V W W S) -> (S) Write;
    IndexWord8 "indexWord8Array#" (V W) -> (W) Partial;
    ReadWord16 "readWord16Array#" (V W S) -> (S W) Read;
    WriteWord16 "writeWord16Array#" (V W W S) -> (S) Write;
    IndexWord16 "indexWord16Array#" (V W) -> (W) Partial;
    ReadWord32 "readWord32Array#" (V W S) -> (S W) Read;
    WriteWord32 "writeWord32Array#" (V W W S) -> (S) Write;
    IndexWord32 "indexWord32Array#" (V W) -> (W) Partial;
    ReadDouble "readDoubleArray#" (V W S) -> (S D) Read;
    WriteDouble "writeDoubleArray#" (V W D S) -> (S) Write;
    IndexDouble "indexDoubleArray#" (V W) -> (D) Partial;
    ReadFloat "readFloatArray#" (V W S) -> (S F) Read;
    WriteFloat "writeFloatArray#" (V W F S) -> (S) Write;
    IndexFloat "indexFloatArray#" (V W) -> (F) Partial;
}
