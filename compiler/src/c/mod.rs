//! The flowgraph to C text.
