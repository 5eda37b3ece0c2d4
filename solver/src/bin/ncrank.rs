//! The program `ncrank`. Its code is in the library, as the Python package installs it too.

fn main() -> std::process::ExitCode {
    ncrank::internal::run_program(std::env::args_os().collect()).into()
}
