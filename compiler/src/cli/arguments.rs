//! The flags, and the job that they describe.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Parser;

use crate::driver::{Checks, Emit, Job};
use crate::pipeline::{Pipeline, PipelineError, Preset};
use crate::{c, frontend, toolchain};

const EXAMPLES: &str = "\
Examples:
  thunkc Main.hs -o main                      compile with every pass
  thunkc -fno-cpr Main.hs -o main             the same without one
  thunkc -fcpr.max-fields=4 Main.hs -o main   set an option of a pass
  thunkc --passes inline,cse --emit core Main.hs";

/// Compiles a Haskell program to an executable, by way of C.
#[derive(Parser)]
#[command(name = "thunkc", version, after_help = EXAMPLES, args_override_self = true)]
pub struct Arguments {
    /// The main module; the modules it imports are found beside it
    #[arg(value_name = "Main.hs", required_unless_present_any = ["list_passes", "check_toolchain"])]
    main: Option<PathBuf>,
    /// The file to write [default: the main module's name without its extension]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop at this stage and print it, to standard output unless there is -o
    #[arg(long, value_name = "STAGE")]
    emit: Option<Emit>,

    /// The preset: 0 only lowers, 1 runs the cheap passes, 2 runs all
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", help_heading = "Passes")]
    preset: Preset,
    /// -fPASS, -fno-PASS or -fPASS.OPTION=VALUE; later flags win
    #[arg(short = 'f', value_name = "FLAG", help_heading = "Passes")]
    flags: Vec<String>,
    /// Exactly these passes, in this order within each stage, in place of a preset
    #[arg(long, value_name = "A,B,C", help_heading = "Passes")]
    passes: Option<String>,
    /// List the passes with their options and counters
    #[arg(long, help_heading = "Passes")]
    pub list_passes: bool,
    /// With --list-passes, write the manual's page
    #[arg(long, requires = "list_passes", help_heading = "Passes")]
    pub markdown: bool,

    /// Also look for modules in these folders, separated by colons
    #[arg(short = 'i', value_name = "DIR", help_heading = "Source")]
    search: Vec<OsString>,
    /// Switch on a language extension
    #[arg(short = 'X', value_name = "EXTENSION", help_heading = "Source")]
    extensions: Vec<String>,
    /// Run the C preprocessor on every module; also spelt -cpp
    #[arg(long, help_heading = "Source")]
    cpp: bool,
    /// Define a preprocessor macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]", help_heading = "Source")]
    defines: Vec<String>,
    /// Look for #include files in this folder
    #[arg(short = 'I', value_name = "DIR", help_heading = "Source")]
    include: Vec<PathBuf>,

    /// Verify the program after every pass
    #[arg(long, help_heading = "Inspection")]
    lint: bool,
    /// Print the program after each run of this pass
    #[arg(long, value_name = "PASS", help_heading = "Inspection")]
    dump: Vec<String>,
    /// Stop rewriting after N rewrites
    #[arg(long, value_name = "N", help_heading = "Inspection")]
    fuel: Option<u64>,
    /// Write times and counters as JSON
    #[arg(long, value_name = "FILE", help_heading = "Inspection")]
    pub stats: Option<PathBuf>,
    /// Add to --stats a hash of the program after each pass
    #[arg(long, help_heading = "Inspection")]
    digests: bool,
    /// Make the program trap whatever the GRIN analysis ruled out
    #[arg(long, help_heading = "Inspection")]
    check_grin: bool,
    /// Make the program count allocation by function, for +RTS --allocation-profile=FILE
    #[arg(long, help_heading = "Inspection")]
    profile_allocation: bool,

    /// The C compiler [default: the system's]
    #[arg(long, value_name = "PATH", help_heading = "C compiler")]
    cc: Option<PathBuf>,
    /// Add a flag for the C compiler
    #[arg(long, value_name = "FLAG", allow_hyphen_values = true, help_heading = "C compiler")]
    cflag: Vec<String>,
    /// The C flags to start from
    #[arg(long, value_name = "NAME", default_value = "default", help_heading = "C compiler")]
    cflags_preset: toolchain::FlagPreset,
    /// Where to keep C objects [default: $THUNKC_CACHE_DIR, or the user's cache folder]
    #[arg(long, value_name = "DIR", help_heading = "C compiler")]
    cache_dir: Option<PathBuf>,
    /// How many C units to build at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "C compiler")]
    jobs: Option<std::num::NonZeroUsize>,
    /// Shuffle the link order with this seed
    #[arg(long, value_name = "N", help_heading = "C compiler")]
    link_seed: Option<u64>,
    /// Only check that the C compiler, its flags and GMP will do
    #[arg(long, help_heading = "C compiler")]
    pub check_toolchain: bool,
}

impl Arguments {
    pub fn read(args: impl IntoIterator<Item = OsString>) -> Result<Arguments, clap::Error> {
        let respell = |arg: OsString| match arg.to_str() {
            Some("-cpp") => "--cpp".into(),
            Some("-fglasgow-exts") => "-XGlasgowExts".into(),
            Some("-O") => "-O1".into(),
            _ => arg,
        };
        Arguments::try_parse_from(args.into_iter().map(respell))
    }

    pub fn job(&self) -> Result<Job, String> {
        let pipeline = self.pipeline().map_err(|error| error.to_string())?;
        for name in &self.dump {
            Pipeline::from_names(&[name]).map_err(|error| error.to_string())?;
            if !pipeline.steps().iter().any(|pass| pass.name == name) {
                return Err(format!("cannot dump `{name}`, which is off; add -f{name}"));
            }
        }
        let source = frontend::Request {
            main: self.main.clone().ok_or("name the main module")?,
            search: self.search.iter().flat_map(std::env::split_paths).collect(),
            extensions: self.extensions.clone(),
            cpp: self.cpp,
            defines: self.defines.clone(),
            include: self.include.clone(),
        };
        Ok(Job {
            source,
            pipeline,
            checks: Checks {
                lint: self.lint,
                dumps: self.dump.clone(),
                digests: self.digests,
                fuel: self.fuel,
            },
            check_grin: self.check_grin,
            code: c::Options { profile_allocation: self.profile_allocation },
            toolchain: self.toolchain(),
            emit: self.emit,
            output: self.output.clone(),
        })
    }

    pub fn toolchain(&self) -> toolchain::Options {
        toolchain::Options {
            cc: self.cc.clone(),
            cflags: self.cflag.clone(),
            preset: self.cflags_preset,
            cache_dir: self.cache_dir.clone(),
            jobs: self.jobs.map(usize::from),
            link_seed: self.link_seed,
        }
    }

    fn pipeline(&self) -> Result<Pipeline, PipelineError> {
        let mut pipeline = match &self.passes {
            Some(list) => {
                let names = list.split(',').map(str::trim).filter(|name| !name.is_empty());
                Pipeline::from_names(&names.collect::<Vec<_>>())?
            }
            None => Pipeline::preset(self.preset),
        };
        for flag in &self.flags {
            match (flag.split_once('='), flag.strip_prefix("no-")) {
                (Some((key, value)), _) => pipeline.set_option(key, value)?,
                (None, Some(pass)) => pipeline.disable(pass)?,
                (None, None) => pipeline.enable(flag)?,
            }
        }
        Ok(pipeline)
    }
}
