//! The command line.

mod args;
mod compare;
mod doctor;
mod history;
mod init;
mod passes;
mod plan;
mod results;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use console::{Alignment, measure_text_width, pad_str};
use itertools::Itertools;

use crate::build::EMBEDDED_COMMAND;
use crate::process::interrupt;
use crate::run;
use crate::store::Folder;
use args::{Cli, Command};

const REGRESSION: u8 = 1;
const BAD_USAGE: u8 = 2;
const CELLS_FAILED: u8 = 3;
const INTERNAL_ERROR: u8 = 70;

/// What a command has to say, to people and to scripts.
struct Reply {
    text: String,
    json: serde_json::Value,
    code: u8,
}

/// Runs the `thunklab` command line. The first argument is the program's name.
///
/// Each compilation runs in a child of the current executable, so a program that uses `run` must
/// hand its own arguments to this function when the first after its name is `thunkc`.
///
/// ```
/// let code = thunklab::main(["thunklab", "plan", "quick", "--json"].map(Into::into));
/// assert_eq!(code, std::process::ExitCode::SUCCESS);
/// ```
pub fn main(args: impl IntoIterator<Item = OsString>) -> ExitCode {
    let args: Vec<OsString> = args.into_iter().collect();
    if args.get(1).is_some_and(|command| command == EMBEDDED_COMMAND) {
        return thunkc::cli::main(args.into_iter().skip(1));
    }
    let Cli { command, json, quiet } = match Cli::try_parse_from(args) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { BAD_USAGE } else { 0 });
        }
    };
    std::panic::set_hook(Box::new(|panic| {
        complain(&format!("internal error, which is a bug in thunklab: {panic}"))
    }));
    let reply = std::panic::catch_unwind(|| execute(command, quiet));
    drop(std::panic::take_hook());
    ExitCode::from(match reply {
        Ok(Ok(reply)) => {
            let text = if json { format!("{:#}", reply.json) } else { reply.text };
            // The reader of a pipe may have gone.
            let _ = writeln!(std::io::stdout(), "{}", text.trim_end());
            reply.code
        }
        Ok(Err(error)) => {
            let is_interrupted =
                error.is::<interrupt::Interrupted>() || interrupt::check().is_err();
            complain(&if is_interrupted {
                interrupt::Interrupted.to_string()
            } else {
                format!("error: {error:#}")
            });
            if is_interrupted { interrupt::EXIT_CODE } else { BAD_USAGE }
        }
        Err(_) => INTERNAL_ERROR,
    })
}

fn execute(command: Command, quiet: bool) -> Result<Reply> {
    match command {
        Command::Run(args) => {
            interrupt::catch();
            let request = args.request(quiet);
            results::stored(&match args.slurm {
                true => run::slurm::run(&request, args.shards, &args.sbatch)?,
                false => run::run(&request)?,
            })
        }
        Command::Plan { experiment, shard } => {
            plan::show(&experiment.config, &experiment.overrides(), shard)
        }
        Command::Report { dir } => results::report(&dir),
        Command::Merge { dirs, out } => results::stored(&run::merge(&dirs, Folder::claim(&out)?)?),
        Command::Explain { config, program, variants, suites } => {
            interrupt::catch();
            let probe = run::probe::Probe::open(&config, suites, &program)?;
            Ok(Reply::plain(crate::explain::run(&probe, &variants)?))
        }
        Command::Compare(args) => compare::run(&args, quiet),
        Command::History(args) => history::run(&args, quiet),
        Command::Init { dir } => init::write(&dir),
        Command::Doctor => doctor::examine(),
        Command::Passes => Ok(passes::list()),
        Command::Schema => {
            let json = crate::config::schema();
            Ok(Reply { text: format!("{json:#}"), json, code: 0 })
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "thunklab", &mut script);
            Ok(Reply::plain(String::from_utf8(script)?))
        }
        Command::Thunkc => anyhow::bail!("`{EMBEDDED_COMMAND}` must be the first argument"),
    }
}

impl Reply {
    fn plain(text: String) -> Reply {
        Reply { json: serde_json::json!({ "text": text }), text, code: 0 }
    }
}

fn complain(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// Aligned columns, without rules.
fn columns<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<_> =
        rows.into_iter().map(|row| row.map(|cell| cell.replace(char::is_control, " "))).collect();
    let widths: [usize; N] = std::array::from_fn(|at| {
        rows.iter().map(|row| measure_text_width(&row[at])).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        let mut cells =
            row.iter().zip(widths).map(|(cell, width)| pad_str(cell, width, Alignment::Left, None));
        format!("  {}", cells.join("  ").trim_end())
    };
    rows.iter().map(line).join("\n")
}
