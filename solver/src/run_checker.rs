//! Runs the checker on the bytes that are about to be written.

use crate::error::{Error, Result};
use ncrank_certs::internal::Meter;
use ncrank_check::{Certificate, Error as CheckError, Limits};

/// Requires that the bytes prove what `certificate` says. One's own work is checked whatever it
/// costs; if that is more than `limits` allow, the result says what an auditor will need.
pub fn check_own(
    certificate: &Certificate,
    bytes: &[u8],
    limits: &Limits,
) -> Result<Option<String>> {
    let (verified, advice) = match ncrank_check::check(bytes, limits) {
        Err(CheckError::OverLimit(reason)) => {
            let (decoded, meter) =
                (Certificate::decode(bytes, &Limits::none())?, Meter::new(&Limits::none(), 0));
            ncrank_check::internal::verify(&decoded, &meter)?;
            let needed = format!("The whole check takes work={}", meter.spent());
            (
                decoded,
                Some(format!("ncrank-check will stop on this certificate: {reason}. {needed}")),
            )
        }
        verdict => (verdict?, None),
    };
    match verified.statement() == certificate.statement() && verified.rank() == certificate.rank() {
        true => Ok(advice),
        false => Err(Error::Internal("the bytes prove another claim".into())),
    }
}
