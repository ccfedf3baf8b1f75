//! The Core passes: every file here is one.

automod::dir!(pub "src/core/passes");
