fn main() -> std::process::ExitCode {
    thunklab::main(std::env::args_os())
}
