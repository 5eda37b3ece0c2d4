//! What one witness proves modulo one prime.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::evidence::Factors;
use crate::tools::linalg::Lu;
use crate::tools::pencil::closure::{Closed, Route, close};
use crate::tools::pencil::{Pencil, Reduced, Subspace, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;

/// A witness at which T has its noncommutative rank modulo a prime.
pub struct Point {
    pub prime: u64,
    pub rank: usize,
    pub witness: Witness<i64>,
    /// The factorization, where it was at hand and will probably be needed.
    pub factors: Option<Factors>,
    /// `None` where a cover of the nonzero entries shows that the rank is no higher.
    pub subspace: Option<Subspace<u64>>,
    /// The route that found it, and the work that it took.
    pub route: (Route, u64),
}

#[allow(clippy::large_enum_variant, reason = "it is returned once for each elimination")]
pub enum Examined {
    Best(Point),
    /// T(p) has this rank, and another witness does better.
    Short(usize),
    /// The prime divides a denominator.
    Unusable,
}

pub fn examine(
    pencil: &Pencil,
    prime: u64,
    witness: Witness<i64>,
    route: Route,
    keep_factors: bool,
    monitor: &Monitor,
) -> Result<Examined> {
    with_prime_field!(prime, |field| {
        let Some(matrix) = Reduced::new(field, pencil, monitor) else {
            return Ok(Examined::Unusable);
        };
        let lu = matrix.factor(&witness.reduce(&field))?;
        conclude(&matrix, witness, lu, &[route], keep_factors, &mut Random::new(prime, ""))
    })
}

/// Runs the identity test at a witness whose factorization is known.
pub fn conclude<F: FiniteField>(
    matrix: &Reduced<F>,
    witness: Witness<i64>,
    lu: Lu<F>,
    routes: &[Route],
    keep_factors: bool,
    random: &mut Random,
) -> Result<Examined> {
    let (rank, d) = (lu.rank(), witness.size);
    if rank % d != 0 {
        return Ok(Examined::Short(rank));
    }
    matrix.monitor.at_least(rank / d);
    let Some(Closed { subspace, route, work }) = close(matrix, d, &lu, routes, random)? else {
        return Ok(Examined::Short(rank));
    };
    let factors = keep_factors.then(|| Factors::new(lu));
    Ok(Examined::Best(Point {
        prime: matrix.field.order(),
        rank: rank / d,
        witness,
        factors,
        subspace: Some(subspace),
        route: (route, work),
    }))
}
