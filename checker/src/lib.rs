//! Verifies certificates of noncommutative rank. The verdict is that of the crate `ncrank-kernel`.
//! This one brings a file's evidence to the kernel's form, and shares no linear algebra with the solver.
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
mod evidence;
mod exact;
mod host;
mod rational;
mod report;
mod transcript;

use ncrank_certs::internal::Meter;
pub use ncrank_certs::{Certificate, Error, Field, Limits, Statement};

/// Returns the certificate in `bytes` if it proves that its statement has the rank it claims.
pub fn check(bytes: &[u8], limits: &Limits) -> Result<Certificate, Error> {
    check_metered(bytes, &Meter::new(limits, bytes.len()))
}

#[doc(hidden)]
pub fn check_metered(bytes: &[u8], meter: &Meter) -> Result<Certificate, Error> {
    let certificate = Certificate::decode_metered(bytes, meter)?;
    evidence::verify(&certificate, meter).map(|_| certificate)
}

/// Shared with the two programs of the same version. No part of the stable interface.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::run as run_program;
    pub use crate::evidence::verify;
    pub use crate::report::{Claim, Report, printable};
    pub use ncrank_kernel::Sentence;
}
