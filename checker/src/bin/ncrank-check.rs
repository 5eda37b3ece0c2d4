//! The program `ncrank-check`. Its code is in the library, as the Python package installs it too.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    ncrank_check::internal::run_program(std::env::args_os().collect()).into()
}
