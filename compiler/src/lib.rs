//! A whole-program Haskell-to-C compiler whose every optimisation can be switched off.
//!
//! A [`Pipeline`] chooses the passes, and [`cli::main`] compiles with them:
//!
//! ```
//! use thunkc::{Pipeline, Preset};
//!
//! let folder = tempfile::tempdir()?;
//! let (source, program) = (folder.path().join("Main.hs"), folder.path().join("main"));
//! std::fs::write(&source, "main = print (sum [1 .. 100])")?;
//!
//! let mut pipeline = Pipeline::preset(Preset::O2);
//! pipeline.disable("cse")?;
//! pipeline.set_option("cpr.max-fields", "4")?;
//!
//! let mut arguments = vec!["thunkc".into(), source.into(), "-o".into(), program.clone().into()];
//! arguments.extend(pipeline.to_args().into_iter().map(Into::into));
//! assert_eq!(thunkc::cli::main(arguments), std::process::ExitCode::SUCCESS);
//! assert_eq!(std::process::Command::new(program).output()?.stdout, b"5050\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod c;
pub mod cli;
mod core;
mod desugar;
mod driver;
mod embedded;
mod flow;
mod frontend;
mod graph;
mod grin;
#[doc(hidden)]
pub mod internal;
mod pass;
mod pipeline;
mod resolve;
mod source;
mod symbol;
mod syntax;
mod toolchain;
mod types;

pub use pass::{OptionKind, Pass, PassOption, Stage};
pub use pipeline::{Pipeline, PipelineError, Preset, passes};
