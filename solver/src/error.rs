//! Why `solve` gave no certificate.

use std::fmt;

/// Why [`solve`](crate::solve) gave no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An expression inverts this subexpression, which is zero.
    Undefined(String),
    /// The options do not apply to this problem.
    Unsupported(String),
    /// The time limit passed, or [`Progress::cancel`](crate::Progress::cancel) was called.
    #[non_exhaustive]
    Stopped {
        /// The rank is at least this.
        lower: usize,
        /// The rank is at most this.
        upper: usize,
    },
    /// The job needs more memory than there is, or exceeds a limit.
    TooLarge(String),
    /// A fault in the solver, such as a certificate that the checker rejects.
    Internal(String),
    /// An identity with shapes has neither a proof nor a counterexample, for this reason.
    Undecided(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined(zero) => {
                let zero = ncrank_formats::internal::shortened(zero.clone());
                write!(
                    out,
                    "undefined: inv({zero}) inverts an expression that is always zero or singular"
                )
            }
            Self::Undecided(reason) => write!(out, "undecided: {reason}"),
            Self::Stopped { lower, upper } => {
                write!(out, "stopped without a proof; the rank is between {lower} and {upper}")
            }
            Self::Unsupported(reason) | Self::TooLarge(reason) => out.write_str(reason),
            Self::Internal(reason) => write!(out, "internal fault, please report it: {reason}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<ncrank_certs::Error> for Error {
    fn from(error: ncrank_certs::Error) -> Self {
        match error {
            ncrank_certs::Error::OverLimit(reason) => Self::TooLarge(reason),
            rejection => Self::Internal(format!("the checker says: {rejection}")),
        }
    }
}
