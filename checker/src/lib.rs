//! Verifies certificates of noncommutative rank. This crate is trusted, and shares no linear
//! algebra with the solver. Read `rules/mod.rs` first, beside `spec.md`.
//!
//! ```
//! use ncrank_check::{Error, Limits, check};
//!
//! let verdict = check(b"not a certificate", &Limits::default());
//! assert!(matches!(verdict, Err(Error::Rejected { rule: "7.1", .. })));
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]

#[cfg(feature = "cli")]
mod cli;
mod exact;
mod parallel;
mod products;
mod report;
mod residues;
mod rules;

use ncrank_certs::internal::Meter;
pub use ncrank_certs::{Certificate, Error, Field, Limits, Statement};

/// Returns the certificate in `bytes` if it proves that its statement has the rank it claims.
pub fn check(bytes: &[u8], limits: &Limits) -> Result<Certificate, Error> {
    check_metered(bytes, &Meter::new(limits, bytes.len()))
}

#[doc(hidden)]
pub fn check_metered(bytes: &[u8], meter: &Meter) -> Result<Certificate, Error> {
    let certificate = Certificate::decode_metered(bytes, meter)?;
    rules::verify(&certificate, meter)?;
    Ok(certificate)
}

/// Shared with the two programs of the same version. No part of the stable interface.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::run as run_program;
    pub use crate::parallel::map;
    pub use crate::report::{Claim, Report, printable};
    pub use crate::rules::verify;
}
