//! The flowgraph passes: every file here is one.

automod::dir!(pub "src/flow/passes");
