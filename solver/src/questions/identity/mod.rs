//! Whether two expressions are equal, and where they differ. An identity of format 1 is decided as
//! a rank, and one with shapes here.

#[allow(missing_docs, reason = "it is reached only through `internal`")]
pub mod calculus;
mod cone;
mod counterexample;
mod evaluate;
#[allow(missing_docs, reason = "only `read` is public")]
pub mod meant;
mod remarks;
mod shaped;

pub use counterexample::{Counterexample, counterexample};
pub use remarks::{Remark, remarks};

use crate::error::{Error, Result};
use crate::options::{Factorization, Method, Options};
use crate::tools::progress::Monitor;
use ncrank_certs::{Certificate, Statement};

/// A subspace is tried first, as it proves more: the identity holds over any field that contains Q.
pub fn decide(statement: Statement, options: &Options, monitor: &Monitor) -> Result<Certificate> {
    let needs_steps = statement.parts().needs_steps();
    if options.method != Method::Auto {
        let reason =
            "the deterministic methods know no transposes, shapes or scalars: use --method auto";
        return Err(Error::Unsupported(reason.into()));
    } else if needs_steps && options.factorization == Factorization::Rational {
        return Err(Error::Unsupported("a proof by steps has no factorization".into()));
    }
    let by_steps = || {
        calculus::decide(
            &statement,
            &evaluate::Wishes::new(&statement, &[]),
            false,
            options,
            monitor,
        )
    };
    match (!needs_steps).then(|| shaped::decide(statement.clone(), options, monitor)) {
        None => by_steps(),
        Some(Err(Error::Undecided(first))) => by_steps().map_err(|error| match error {
            Error::Undecided(second) => Error::Undecided(format!("{first}; {second}")),
            other => other,
        }),
        Some(outcome) => outcome,
    }
}
