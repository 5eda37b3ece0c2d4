//! Witnesses in which only the variables of matched entries are nonzero. At one, a graph's matrix
//! falls into paths and cycles, and factors trivially.

use super::RandomSearch;
use super::draw::Draw;
use crate::error::Result;
use crate::methods::best_point::Point;
use crate::tools::arithmetic::{FiniteField, primes, with_prime_field};
use crate::tools::linalg::matching::Matching;
use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::random::Random;
use crate::tools::tuning::REPAIRS;
use crate::tools::turns::finish;

/// One variable from each matched entry that has no constant.
pub struct Support {
    chosen: Vec<bool>,
    /// Whether the matched entries are the only nonzero ones when the other variables are zero,
    /// each with one term. Then 1 is as good a value as any.
    is_diagonal: bool,
    /// Whether no variable has more than two terms.
    is_graph: bool,
}

impl Support {
    /// `None` if such a witness would gain nothing.
    pub fn matched(pencil: &Pencil, matching: &Matching) -> Option<Self> {
        let mut chosen = vec![false; pencil.variables + 1];
        for &(row, col) in &matching.pairs {
            let first = pencil.row(row as usize).find(|term| pencil.col(*term) == col)?;
            chosen[pencil.variable(first) as usize] = true;
        }
        chosen[0] = true;
        let counts = pencil.counts();
        let present: usize =
            counts.iter().zip(&chosen).filter(|pair| *pair.1).map(|pair| pair.0).sum();
        let (is_diagonal, is_graph) =
            (present == matching.pairs.len(), counts.iter().all(|count| *count <= 2));
        let is_useful = is_diagonal || pencil.is_sparse() && is_graph;
        is_useful.then(|| Self { chosen: chosen.split_off(1), is_diagonal, is_graph })
    }
}

impl RandomSearch<'_> {
    /// Succeeds only with a witness that attains the matching's bound.
    pub(super) fn sparse_witness(
        &self,
        support: &Support,
        d: usize,
        random: &mut Random,
    ) -> Result<Option<Point>> {
        self.monitor.phase(format!("eliminating at a sparse witness of size {d}"));
        let longest = if support.is_diagonal { self.short_primes(d) } else { self.safe_primes() };
        let prime = self.pencil.field.prime().unwrap_or_else(|| primes::random(longest, random));
        let is_repaired = support.is_graph && self.safe_degree(prime) > 1;
        let witness = match support.is_diagonal || is_repaired {
            true => Witness::from_fn(self.pencil.variables, d, |i, a, b| {
                i64::from(support.chosen[i] && a == b)
            }),
            false => {
                Draw { prime, d, degree: 1 }.witness(self.pencil, |i| support.chosen[i], random)?
            }
        };
        let patience = if is_repaired { REPAIRS[d - 1] } else { 0 };
        with_prime_field!(prime, |field| match Reduced::new(field, self.pencil, self.monitor) {
            Some(matrix) => self.repair(&matrix, witness, support, patience, random),
            None => Ok(None),
        })
    }

    /// Over a small field, some of many cycles are singular at any random point. So only the
    /// variables in the rows that failed are drawn again.
    fn repair<F: FiniteField>(
        &self,
        matrix: &Reduced<F>,
        mut witness: Witness<i64>,
        support: &Support,
        patience: usize,
        random: &mut Random,
    ) -> Result<Option<Point>> {
        let (prime, d, mut best, mut idle) = (matrix.field.order(), witness.size, 0, 0);
        loop {
            let lu = finish(matrix.factor(&witness.reduce(&matrix.field)))?;
            let rank = lu.rank();
            self.monitor
                .log(|| format!("sparse witness of size {d} modulo {prime}: T(p) has rank {rank}"));
            self.monitor.at_least(rank.div_ceil(d));
            if rank == self.bound * d {
                return Ok(Some(self.covered(witness, lu)));
            }
            (best, idle) = if rank > best { (rank, 0) } else { (best, idle + 1) };
            if idle == patience {
                return Ok(None);
            }
            for term in self.failed_rows(&lu.free_rows(), d).flat_map(|row| self.pencil.row(row)) {
                if let Some(i) = (self.pencil.variable(term) as usize)
                    .checked_sub(1)
                    .filter(|i| support.chosen[*i])
                {
                    witness.matrix_mut(i).fill_with(|| random.below(prime) as i64);
                }
            }
        }
    }

    /// The rows of T that have a free row in T(p). Rows that some largest matching leaves out are
    /// free at any witness, so they are no failure.
    fn failed_rows(&self, free_rows: &[u32], d: usize) -> impl Iterator<Item = usize> {
        let rows = free_rows.iter().map(move |row| row / d as u32);
        rows.filter(|row| {
            self.matching.is_none_or(|all| all.uncovered_rows.binary_search(row).is_err())
        })
        .map(|row| row as usize)
    }
}
