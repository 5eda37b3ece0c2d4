//! One trial of the random search: eliminate at a witness, and see whether it is best.

use super::RandomSearch;
use super::draw::Draw;
use crate::error::Result;
use crate::methods::best_point::{Examined, Point, conclude};
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::evidence::Factors;
use crate::tools::linalg::{Line, Lu, Row, matching};
use crate::tools::pencil::{Reduced, Witness};
use crate::tools::random::Random;

/// Nearly every witness that is not best is exposed by a word this short.
const PROBE_LENGTH: usize = 4;
/// Thinning factors once for each variable, so it is for matrices with few.
const MOST_VARIABLES_TO_THIN: usize = 8;

impl RandomSearch<'_> {
    /// Before the lift, the rank is known to be `at_least` so much, which a failure raises. Such a trial
    /// may stop at the matching's bound, and keeps its factors.
    pub(super) fn trial(
        &self,
        draw: Draw,
        at_least: Option<&mut usize>,
        random: &mut Random,
    ) -> Result<Examined> {
        let (prime, size) = (draw.prime, draw.d * draw.degree);
        self.monitor.phase(format!("eliminating at a witness of size {size}"));
        let (first, mut unknown) = (at_least.is_some(), 0);
        let at_least = at_least.unwrap_or(&mut unknown);
        let witness = draw.witness(self.pencil, |_| true, random)?;
        with_prime_field!(prime, |field| {
            let Some(matrix) = Reduced::new(field, self.pencil, self.monitor) else {
                return Ok(Examined::Unusable);
            };
            let lu = matrix.factor(&witness.reduce(&field))?;
            let rank = lu.rank();
            self.monitor
                .log(|| format!("witness of size {size} modulo {prime}: T(p) has rank {rank}"));
            self.monitor.at_least(rank.div_ceil(size));
            if first && rank == self.matching.pairs.len() * size {
                return Ok(Examined::Best(self.covered(witness, lu)));
            }
            self.monitor.phase(format!("identity test at a witness of size {size}"));
            if rank % size != 0 || rank < *at_least * size || probe(&matrix, size, &lu, random)? {
                *at_least = (rank / size + 1).max(*at_least);
                return Ok(Examined::Short(rank));
            }
            let (witness, lu) = self.thin(&matrix, witness, lu)?;
            conclude(&matrix, witness, lu, first)
        })
    }

    /// For a witness that attains the matching's bound.
    pub(super) fn covered<F: FiniteField>(&self, witness: Witness<i64>, lu: Lu<F>) -> Point {
        let (prime, rank) = (lu.upper.field.order(), self.matching.pairs.len());
        Point { prime, rank, witness, factors: Some(Factors::new(lu)), subspace: None }
    }

    /// Sets variables to zero for as long as the rank allows. The vectors of the identity test
    /// are dense at a generic point, and a long chain of them would take cubic time.
    fn thin<F: FiniteField>(
        &self,
        matrix: &Reduced<F>,
        mut witness: Witness<i64>,
        mut lu: Lu<F>,
    ) -> Result<(Witness<i64>, Lu<F>)> {
        let (variables, d) = (self.pencil.variables, witness.size);
        if variables > MOST_VARIABLES_TO_THIN || !self.pencil.is_sparse() {
            return Ok((witness, lu));
        }
        for dropped in 0..variables {
            let entry = |i, a, b| if i == dropped { 0 } else { witness.row(i, a)[b] };
            let thinner = Witness::from_fn(variables, d, entry);
            let pattern = self.pencil.pattern(|i| i == 0 || thinner.uses(i as usize - 1));
            if matching::maximum(&pattern, self.monitor)?.pairs.len() * d >= lu.rank() {
                let factored = matrix.factor(&thinner.reduce(&matrix.field))?;
                if factored.rank() == lu.rank() {
                    (witness, lu) = (thinner, factored);
                }
            }
        }
        Ok((witness, lu))
    }
}

/// Follows one random kernel vector through random combinations of letters. If it leaves the
/// image, the witness is not best. The full test would find that only after all shorter words.
fn probe<F: FiniteField>(
    matrix: &Reduced<F>,
    d: usize,
    lu: &Lu<F>,
    random: &mut Random,
) -> Result<bool> {
    let field = &matrix.field;
    let mut element = || field.element(random.below(field.order()));
    let free: Row<_> = lu.free_rows().into_iter().map(|row| (row, element())).collect();
    let mut sums = lu.accumulator();
    let mut vector = lu.kernel_vector(&free, &mut sums);
    for _ in 0..PROBE_LENGTH {
        // Each step needs a new combination: along one line, the rank is already the highest.
        let letters =
            matrix.evaluate(&Witness::from_fn(matrix.pencil.variables, d, |_, _, _| element()))?;
        let letters: Vec<_> = letters.into_iter().map(Line::Sparse).collect();
        match lu.solve(&sums.product(&vector, &letters), &mut sums) {
            Some(next) => vector = next,
            None => return Ok(true),
        }
    }
    Ok(false)
}
