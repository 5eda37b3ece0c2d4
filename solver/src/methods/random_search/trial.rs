//! One trial of the random search: eliminate at a witness, and see whether it is best.

use super::RandomSearch;
use super::words::Words;
use crate::error::Result;
use crate::methods::best_point::{Examined, Point, Test};
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::evidence::Factors;
use crate::tools::linalg::Lu;
use crate::tools::pencil::closure::Route;
use crate::tools::pencil::{Reduced, Witness};
use crate::tools::random::Random;
use crate::tools::tuning::PROBE_LENGTH;

impl RandomSearch<'_> {
    /// Before the lift, the rank is known to be `at_least` so much, which a failure raises. Such a trial
    /// may stop at the matching's bound, and keeps its factors.
    pub(super) async fn trial(
        &self,
        prime: u64,
        witness: Witness<i64>,
        at_least: Option<&mut usize>,
        random: &mut Random,
    ) -> Result<Examined> {
        let size = witness.size;
        self.monitor.phase(format!("eliminating at a witness of size {size}"));
        let (first, mut unknown) = (at_least.is_some(), 0);
        let at_least = at_least.unwrap_or(&mut unknown);
        with_prime_field!(prime, |field| {
            let Some(matrix) = Reduced::new(field, self.pencil, self.monitor) else {
                return Ok(Examined::Unusable);
            };
            let lu = matrix.factor(&witness.reduce(&field)).await?;
            let rank = lu.rank();
            self.monitor
                .log(|| format!("witness of size {size} modulo {prime}: T(p) has rank {rank}"));
            self.monitor.at_least(rank.div_ceil(size));
            if first && self.matching.is_some() && rank == self.bound * size {
                return Ok(Examined::Best(self.covered(witness, lu)));
            }
            self.monitor.phase(format!("identity test at a witness of size {size}"));
            if rank % size != 0
                || rank < *at_least * size
                || probe(&matrix, &witness, &lu, random).await?
            {
                *at_least = (rank / size + 1).max(*at_least);
                return Ok(Examined::Short(rank));
            }
            Test { keeps_factors: first, ..Test::by(self.routes) }
                .conclude(&matrix, witness, &lu)
                .await
        })
    }

    /// For a witness that attains the matching's bound.
    pub(super) fn covered<F: FiniteField>(&self, witness: Witness<i64>, lu: Lu<F>) -> Point {
        let (prime, rank) = (lu.upper.field.order(), self.bound);
        Point {
            prime,
            rank,
            witness,
            factors: Some(Factors::new(&lu)),
            subspace: None,
            route: Route::PLAIN,
            work: 0,
        }
    }
}

/// Whether a short word shows that the witness is not best.
async fn probe<F: FiniteField>(
    matrix: &Reduced<'_, F>,
    witness: &Witness<i64>,
    lu: &Lu<F>,
    random: &mut Random,
) -> Result<bool> {
    let mut words = Words::new(matrix, witness, lu, random);
    for _ in 0..PROBE_LENGTH {
        if words.vector.is_empty() {
            break;
        } else if !words.step(|_| true, random).await? {
            return Ok(true);
        }
    }
    Ok(false)
}
