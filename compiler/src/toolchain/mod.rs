//! The system C compiler.
