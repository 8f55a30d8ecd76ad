//! The `bezfit` command. Its code is a library, so that the Python package can give it too.

fn main() -> std::process::ExitCode {
    bezfit_cli::main(std::env::args_os())
}
