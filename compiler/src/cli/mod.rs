//! The `thunkc` command line.

mod arguments;
mod pass_list;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::process::ExitCode;

use crate::driver::{self, Failure, write_text};
use crate::toolchain;
use arguments::Arguments;

/// Every stage recurses on the program's nesting. Only the part that is used takes memory.
const STACK_SIZES: [usize; 3] = [1 << 30, 1 << 28, 1 << 26];

/// Runs `thunkc`. As with [`std::env::args_os`], the first argument is the command's name.
///
/// The exit code is 1 if the program is rejected, 2 for bad usage or a missing tool, and 70 for a
/// fault in the compiler.
///
/// ```
/// let arguments = ["thunkc", "--list-passes"].map(std::ffi::OsString::from);
/// assert_eq!(thunkc::cli::main(arguments), std::process::ExitCode::SUCCESS);
/// ```
pub fn main(args: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments = match Arguments::read(args) {
        Ok(arguments) => arguments,
        Err(error) => {
            // A failure to print leaves nowhere to report it.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    match on_large_stack(|| run(&arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Rejected(rejection)) => {
            let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
            eprint!("{}", rejection.render(std::io::stderr().is_terminal() && !plain));
            ExitCode::from(1)
        }
        Err(Failure::Usage(message)) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
        Err(Failure::Internal(message)) => {
            eprintln!("internal error: {message}\nThis is a fault in thunkc, not in the program.");
            ExitCode::from(70)
        }
    }
}

fn run(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.list_passes {
        let text = if arguments.markdown { pass_list::markdown() } else { pass_list::plain() };
        return write_text(None, &text);
    }
    if arguments.check_toolchain {
        return Ok(toolchain::check(&arguments.toolchain())?);
    }
    let stats = driver::compile(&arguments.job().map_err(Failure::Usage)?)?;
    let Some(path) = &arguments.stats else { return Ok(()) };
    let json =
        serde_json::to_string_pretty(&stats).map_err(|e| Failure::Internal(e.to_string()))?;
    write_text(Some(path), &json)
}

/// Also turns a panic into an internal error.
fn on_large_stack(work: impl Fn() -> Result<(), Failure> + Sync) -> Result<(), Failure> {
    const THREAD: &str = "thunkc";
    static QUIET: std::sync::Once = std::sync::Once::new();
    QUIET.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            let ours = std::thread::current().name() == Some(THREAD);
            match panic.location().filter(|_| ours && std::env::var_os("RUST_BACKTRACE").is_none())
            {
                Some(location) => eprintln!("thunkc stopped at {location}"),
                None => usual(panic),
            }
        }));
    });
    std::thread::scope(|scope| {
        let spawn = |size: &usize| {
            std::thread::Builder::new()
                .name(THREAD.into())
                .stack_size(*size)
                .spawn_scoped(scope, &work)
                .ok()
        };
        let thread = STACK_SIZES.iter().find_map(spawn);
        let thread = thread
            .ok_or(Failure::Usage("there is too little memory for the compiler's stack".into()))?;
        thread.join().unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<&str>().map(|text| (*text).to_owned());
            Err(Failure::Internal(
                text.or_else(|| panic.downcast_ref().cloned()).unwrap_or_default(),
            ))
        })
    })
}
