//! What one witness proves modulo one prime.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::evidence::Factors;
use crate::tools::linalg::Lu;
use crate::tools::pencil::closure::{Closure, Route};
use crate::tools::pencil::{Pencil, Reduced, Subspace, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::turns::finish;

/// A witness at which T has its highest rank modulo a prime.
pub struct Point {
    pub prime: u64,
    /// That of T(p), divided by d.
    pub rank: usize,
    pub witness: Witness<i64>,
    /// The factorization, where it was at hand and will probably be needed.
    pub factors: Option<Factors>,
    /// `None` where a cover of the nonzero entries shows that the rank is no higher.
    pub subspace: Option<Subspace<u64>>,
    /// The route that found it.
    pub route: Route,
    /// What had been spent by then.
    pub work: u64,
}

#[allow(clippy::large_enum_variant, reason = "it is returned once for each elimination")]
pub enum Examined {
    Best(Point),
    /// T(p) has this rank, and another witness does better.
    Short(usize),
    /// The prime divides a denominator.
    Unusable,
}

/// How a witness is to be tested.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub routes: &'a [Route],
    /// See `Closure::goal`.
    pub goal: Option<[usize; 2]>,
    /// A test that takes more work counts as failed.
    pub most: u64,
    pub keeps_factors: bool,
}

impl<'a> Test<'a> {
    pub fn by(routes: &'a [Route]) -> Self {
        Self { routes, goal: None, most: u64::MAX, keeps_factors: false }
    }

    pub fn examine(
        self,
        pencil: &Pencil,
        prime: u64,
        witness: Witness<i64>,
        monitor: &Monitor,
    ) -> Result<Examined> {
        with_prime_field!(prime, |field| {
            let Some(matrix) = Reduced::at(field, pencil, &witness, monitor) else {
                return Ok(Examined::Unusable);
            };
            let lu = finish(matrix.factor(&witness.reduce(&field)))?;
            finish(self.conclude(&matrix, witness, &lu))
        })
    }

    /// Runs the identity test at a witness whose factorization is known.
    pub async fn conclude<F: FiniteField>(
        self,
        matrix: &Reduced<'_, F>,
        witness: Witness<i64>,
        lu: &Lu<F>,
    ) -> Result<Examined> {
        let (prime, rank, d) = (matrix.field.order(), lu.rank(), witness.size);
        if rank % d != 0 {
            return Ok(Examined::Short(rank));
        }
        matrix.monitor.at_least(rank / d);
        let mut closure = Closure::new(matrix, &witness.sizes, lu)?;
        closure.goal = self.goal;
        let closed = closure.close(self.routes, self.most, &mut Random::new(prime, "")).await?;
        drop(closure);
        let Some((subspace, route)) = closed else { return Ok(Examined::Short(rank)) };
        let factors = self.keeps_factors.then(|| Factors::new(lu));
        Ok(Examined::Best(Point {
            prime,
            rank: rank / d,
            witness,
            factors,
            subspace: Some(subspace),
            route,
            work: matrix.monitor.clock.spent(),
        }))
    }
}

impl Examined {
    pub fn best(self) -> Option<Point> {
        if let Self::Best(point) = self { Some(point) } else { None }
    }
}
