//! The rules of `spec.md`, sections 4 to 6. A number such as "4.2" names the rule there.
//!
//! T is the linear matrix of the statement. For a matrix, both bounds must prove that T has the
//! rank r, which is the claimed rank plus the number of auxiliary rows.

mod blowup;
mod lower;
mod modular;
mod point;
mod rational;
mod subspace;
mod transcript;

use ncrank_certs::internal::{Factorization, Meter, Upper, linearize};
use ncrank_certs::{Certificate, Error, require};

use subspace::Bound;

pub fn verify(certificate: &Certificate, meter: &Meter) -> Result<(), Error> {
    let parts = certificate.statement.parts();
    let (t, rank) = (linearize(parts, meter)?, u64::from(certificate.rank));
    let is_shaped_identity = parts.is_shaped_identity();

    // Spec 4: a minor of T(p) is not zero. So the statement is defined, and has at least its rank.
    let point = point::Point::new(&t, is_shaped_identity, &certificate.lower, meter)?;
    require!("4.1", !is_shaped_identity || rank <= 1, "an identity has the rank 0 or 1");
    let minor = lower::Minor::new(&t, &point, rank, &certificate.lower, meter)?;
    match &certificate.lower.factorization {
        Factorization::Modular { l, u, prime } => modular::verify(&minor, l, u, *prime)?,
        Factorization::Rational { l, u, denominators } => {
            rational::verify(&minor, l, u, &denominators.0)?;
        }
    }

    // Spec 5 and 6: a subspace shrinks, so the rank is at most that.
    let bound =
        if is_shaped_identity { Bound::Auxiliary } else { Bound::Rank(t.auxiliary as u64 + rank) };
    let fails = is_shaped_identity && rank == 1;
    match &certificate.upper {
        Upper::None if fails => Ok(()),
        Upper::Subspace { left, right } if !fails => {
            subspace::verify(&t, bound, [left, right], None, meter)
        }
        Upper::Polynomials { left, right, monomials } if is_shaped_identity && !fails => {
            subspace::verify(&t, bound, [left, right], Some(monomials), meter)
        }
        Upper::Pit(steps) if t.shapes.is_none() => transcript::verify(&minor, steps),
        _ => Err(Error::rejected("5.4", "this kind of evidence does not suit the claim".into())),
    }
}
