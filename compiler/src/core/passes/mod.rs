//! The Core passes: every file here is one.
