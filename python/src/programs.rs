//! The two programs, which pip installs as scripts. Each returns its exit code.

use pyo3::prelude::*;
use std::ffi::OsString;

#[pyfunction]
pub fn run_solver(py: Python<'_>, line: Vec<OsString>) -> u8 {
    py.detach(|| ncrank::internal::run_program(line))
}

#[pyfunction]
pub fn run_checker(py: Python<'_>, line: Vec<OsString>) -> u8 {
    py.detach(|| ncrank_check::internal::run_program(line))
}
