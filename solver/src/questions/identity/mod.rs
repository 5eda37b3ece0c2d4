//! Whether two expressions are equal, and where they differ.

mod counterexample;
mod evaluate;

pub use counterexample::{Counterexample, counterexample};
