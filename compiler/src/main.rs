//! The `thunkc` command.

fn main() -> std::process::ExitCode {
    thunkc::cli::main(std::env::args_os())
}
