//! The front end: from a main module to a Core program.
