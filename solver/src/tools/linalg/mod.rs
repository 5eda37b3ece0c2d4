//! Elimination. Vectors are rows, and multiply matrices from the left.

mod accumulator;
pub mod bareiss;
pub mod dense;
mod echelon;
mod line;
mod lu;
mod markowitz;
pub mod matching;
pub mod triangular;

pub use accumulator::Accumulator;
pub use echelon::Echelon;
pub use line::{Line, Row};
pub use lu::Lu;

#[cfg(test)]
mod tests;
