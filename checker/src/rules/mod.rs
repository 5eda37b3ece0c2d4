//! The rules of `spec.md`, sections 4 to 6. A number such as "4.2" names the rule there.
//!
//! T is the linear matrix of the statement, with m rows and n columns. Both bounds must prove
//! that its rank is r, which is the claimed rank plus the number of auxiliary rows.

mod blowup;
mod lower;
mod modular;
mod rational;
mod subspace;
mod transcript;

use ncrank_certs::internal::{Factorization, Meter, Upper, linearize};
use ncrank_certs::{Certificate, Error};

pub fn verify(certificate: &Certificate, meter: &Meter) -> Result<(), Error> {
    let matrix = linearize(certificate.statement.parts(), meter)?;
    let rank = matrix.auxiliary as u64 + u64::from(certificate.rank);

    // Spec 4: a minor of T(p) of order r*d is not zero, so the rank is at least r.
    let minor = lower::Minor::new(&matrix, rank, &certificate.lower, meter)?;
    match &certificate.lower.factorization {
        Factorization::Modular { l, u, prime } => modular::verify(&minor, l, u, *prime)?,
        Factorization::Rational { l, u, denominators } => {
            rational::verify(&minor, l, u, &denominators.0)?;
        }
    }

    // Spec 5 and 6: a subspace shrinks, so the rank is at most r.
    match &certificate.upper {
        Upper::Subspace { left, right } => subspace::verify(&matrix, rank, left, right, meter),
        Upper::Pit(steps) => transcript::verify(&minor, steps),
    }
}
