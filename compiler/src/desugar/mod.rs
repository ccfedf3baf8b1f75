//! Typed Haskell to Core.
