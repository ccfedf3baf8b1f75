//! The GRIN passes: every file here is one.

automod::dir!(pub "src/grin/passes");
