//! Whether two expressions are equal, and where they differ. An identity of format 1 is decided as
//! a rank, and one with shapes here.

mod cone;
mod counterexample;
mod evaluate;
#[allow(missing_docs, reason = "only `read` is public")]
pub mod meant;
mod remarks;
mod shaped;

pub use counterexample::{Counterexample, counterexample};
pub use remarks::{Remark, remarks};
pub use shaped::decide;
