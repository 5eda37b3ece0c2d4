//! The noncommutative rank of a matrix of linear forms or of rational expressions, with a
//! certificate that the independent crate `ncrank-check` verifies.
//!
//! ```
//! use ncrank::{Limits, Options, ReadOptions};
//!
//! let problem = ncrank::read(b"[[0, x, y], [-x, 0, z], [-y, -z, 0]]", &ReadOptions::default())?;
//! let bytes = ncrank::solve(problem.clone(), &Options::default())?.certificate.encode();
//!
//! let verified = ncrank::check(&bytes, &Limits::default())?;
//! assert_eq!(verified.statement(), &problem);
//! assert_eq!((verified.rank(), verified.dimension()), (3, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod arithmetic;
mod certify;
mod error;
mod explain;
mod expression;
mod lift;
mod linalg;
mod memory;
mod options;
mod paper;
mod pencil;
mod point;
mod progress;
mod prove;
mod random;
mod search;
mod self_check;
mod solve;

pub use error::Error;
pub use expression::{Counterexample, counterexample};
pub use ncrank_check::{Certificate, Error as CheckError, Field, Limits, Statement, check};
pub use ncrank_formats::{Format, InputError, Pattern, ReadOptions, read, read_pencil};
pub use options::{Factorization, Method, Options, Upper};
pub use progress::Progress;
pub use solve::{Solution, solve};

/// Shared with the program and the Python package of the same version. No part of the stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::explain::{Explanation, PICTURE_MARK};
    pub use crate::linalg::dense::timed_rank;
    pub use crate::self_check::check_own;
    pub use ncrank_formats::internal::{Imported, import, import_pencil};
}
