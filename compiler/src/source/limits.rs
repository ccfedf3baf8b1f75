//! Sizes past which source is refused, so that no later stage runs out of stack or time.

/// Bytes in a file, before and after preprocessing.
pub const FILE_BYTES: usize = 16 << 20;
/// Expressions, patterns, types and blocks inside one another.
pub const NESTING: usize = 4_000;
/// Elements of a list, statements of a block, arguments of a call, operands in a chain.
pub const SEQUENCE: usize = 50_000;
/// Components of a tuple, as in GHC.
pub const TUPLE: usize = 62;
/// Digits in a number.
pub const DIGITS: usize = 100_000;
/// The magnitude of the exponent in a number such as `1e308`.
pub const EXPONENT: i64 = 10_000;
/// Files that include one another, and macros that expand to one another.
pub const PREPROCESSOR_NESTING: usize = 200;
