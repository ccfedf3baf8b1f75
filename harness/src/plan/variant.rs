//! One way of compiling and running every program.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    pub name: String,
    pub description: String,
    /// For each of the design's factors, the index of its level. Empty outside the matrix.
    pub levels: Vec<usize>,
    /// Whether this is the A/A control: the baseline again, in the timed rounds only.
    pub is_control: bool,
    /// The compiler's arguments with a preset left as its name, for any thunkc to read by its own
    /// table of passes.
    #[serde(default)]
    pub flags: Vec<String>,
    pub definition: Definition,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Definition {
    pub compiler: Compiler,
    /// The compiler's executable, unless it is the embedded `thunkc`.
    pub executable: Option<String>,
    /// Every argument that the variant gives the compiler.
    pub args: Vec<String>,
    pub rts: Vec<String>,
}

named_enum! {
    #[derive(Default)]
    pub enum Compiler {
        #[default]
        Thunkc = "thunkc",
        Ghc = "ghc",
    }
}
