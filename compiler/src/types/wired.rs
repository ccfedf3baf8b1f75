//! The names in `Base` that the checker and the desugarer refer to.

use std::sync::LazyLock;

use crate::core::Rep;
use crate::symbol::Symbol;
use crate::syntax::names;

macro_rules! wired {
    ($($field:ident $text:literal)*) => {
        pub struct Wired {
            $(pub $field: Symbol,)*
        }

        pub static WIRED: LazyLock<Wired> = LazyLock::new(|| Wired {
            $($field: Symbol::new(concat!("Base.", $text)),)*
        });
    };
}

wired! {
    // Built in. One name serves for the unboxed tuples of every width.
    star "*" constraint "Constraint" arrow "->" list "[]" cons ":" unboxed_tuple "(#,#)"
    raw_int "Int#" raw_word "Word#" raw_char "Char#" addr "Addr#"
    raw_double "Double#" raw_float "Float#" state "State#" world "RealWorld"
    array "Array#" bytes "ByteArray#" reference "MutVar#" seq "seq" real_world "realWorld#"

    // Types and constructors
    bool "Bool" char "Char" int "Int" word "Word" double "Double" float "Float"
    io "IO" integer "Integer" ratio "Ratio" true_ "True" false_ "False"
    box_char "C#" box_int "I#" box_word "W#" box_double "D#" box_float "F#"
    small_integer "IS" make_ratio ":%" type_rep "TypeRep" proxy "Proxy"

    // Classes and methods
    eq "Eq" ord "Ord" num "Num" integral "Integral" fractional "Fractional" enum_ "Enum"
    monad "Monad" monad_fail "MonadFail" typeable "Typeable"
    equal "==" at_least ">=" minus "-" negate "negate"
    from_integer "fromInteger" from_rational "fromRational"
    bind ">>=" then ">>" fail "fail" type_rep_of "typeRep#"
    enum_from "enumFrom" enum_from_then "enumFromThen"
    enum_from_to "enumFromTo" enum_from_then_to "enumFromThenTo"

    // Functions
    apply "$" otherwise "otherwise" build "build" list_foldr "listFoldr" run_main "runMain"
    power "^" literal_power "literalPower"
    eq_string "eqString" eq_double "==##" eq_float "eqFloat#"
    unpack_string "unpackString" integer_from_literal "integerFromLiteral"
    pattern_fail "patternFail" no_method "noMethod"
    missing_field "missingField" selector_fail "selectorFail"
    error "error" plain_error "errorWithoutStackTrace" undefined "undefined"
    throw "throw" raise "raise#"
}

const NUMERIC_CLASSES: [&str; 7] =
    ["Num", "Real", "Integral", "Fractional", "Floating", "RealFrac", "RealFloat"];

const OTHER_STANDARD_CLASSES: [&str; 9] =
    ["Eq", "Ord", "Enum", "Ix", "Bounded", "Show", "Read", "Semigroup", "Monoid"];

impl Wired {
    /// How a value is held, if its type has this constructor and is not lifted.
    pub fn unlifted_rep(&self, head: Symbol) -> Option<Rep> {
        if [self.raw_int, self.raw_word, self.raw_char, self.addr].contains(&head) {
            Some(Rep::Word)
        } else if [self.array, self.bytes, self.reference].contains(&head) {
            Some(Rep::Value)
        } else if head == self.raw_double {
            Some(Rep::Double)
        } else if head == self.raw_float {
            Some(Rep::Float)
        } else {
            (head == self.state).then_some(Rep::Void)
        }
    }

    /// Functions that never return, and so may be used at an unboxed result type.
    pub fn diverges(&self, name: Symbol) -> bool {
        [self.error, self.plain_error, self.undefined, self.throw, self.raise].contains(&name)
            || [self.pattern_fail, self.no_method, self.missing_field, self.selector_fail]
                .contains(&name)
    }
}

/// For a class of the library.
pub fn is_numeric_class(class: Symbol) -> bool {
    NUMERIC_CLASSES.contains(&unqualified(class))
}

/// For a class of the library: whether it allows its type to be defaulted.
pub fn is_standard_class(class: Symbol) -> bool {
    is_numeric_class(class) || OTHER_STANDARD_CLASSES.contains(&unqualified(class))
}

/// The type and the constructor of tuples, and of unit.
pub fn tuple(width: usize) -> Symbol {
    Symbol::from(format!("Base.({})", ",".repeat(width.saturating_sub(1))))
}

pub fn tuple_width(name: Symbol) -> Option<usize> {
    let commas = name.strip_prefix("Base.(")?.strip_suffix(')')?;
    let width = if commas.is_empty() { 0 } else { commas.len() + 1 };
    commas.bytes().all(|byte| byte == b',').then_some(width)
}

/// A global's name without its module.
pub fn unqualified(name: Symbol) -> &'static str {
    names::split(name.as_str()).1
}
