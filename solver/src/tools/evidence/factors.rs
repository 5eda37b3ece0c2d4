//! The factorization of the pivot minor, modulo a prime or over Q.

use super::{integer_matrix, runs::Writer};
use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, common_denominator};
use crate::tools::linalg::{Lu, Row, bareiss};
use crate::tools::pencil::{Pencil, Sizing, Witness};
use crate::tools::progress::Monitor;
use ncrank_certs::internal::{Factorization, Words};

use std::collections::HashMap;

pub struct Factors {
    /// The pivot rows and the pivot columns.
    pub pivots: (Words, Words),
    pub factorization: Factorization,
}

impl Factors {
    pub fn new<F: FiniteField>(lu: &Lu<F>) -> Self {
        let lower = || {
            let mut l = Writer::<Words>::default();

            for (row, place) in lu.pivot_rows.iter().map(|row| *row as usize).zip(0..) {
                let multipliers =
                    lu.lower[row].iter().copied().chain(lu.dense_lower[row].entries());
                l.push_row(multipliers.map(|(k, x)| (k, x.into())).chain([(place, 1)]));
            }
            l.finish()
        };
        let upper = || {
            let (mut u, mut placed) = (Writer::<Words>::default(), Row::new());

            for (row, place) in lu.upper.rows.iter().zip(0..) {
                placed.push((place, row.pivot));
                let in_minor =
                    row.tail.entries().filter_map(|(j, x)| Some((lu.upper.place(j)?, x)));
                in_minor.for_each(|entry| placed.push(entry));
                placed.sort_unstable_by_key(|entry| entry.0);
                u.push_row(placed.drain(..).map(|(j, x)| (j, x.into())));
            }
            u.finish()
        };
        let (l, u) = rayon::join(lower, upper);
        let rows = lu.pivot_rows.iter().map(|row| u64::from(*row)).collect();
        let cols = lu.upper.rows.iter().map(|row| u64::from(row.column)).collect();
        let factorization = Factorization::Modular { l, u, prime: lu.upper.field.order() };
        Self { pivots: (rows, cols), factorization }
    }

    /// Factors the same minor over Q. Its leading minors are nonzero, as they are modulo the prime.
    pub fn make_rational(
        &mut self,
        pencil: &Pencil,
        witness: &Witness<i64>,
        monitor: &Monitor,
    ) -> Result<()> {
        monitor.phase("factoring over Q");
        let common = common_denominator(pencil.terms.coefficient.others());
        let places: HashMap<usize, u32> =
            self.pivots.1.iter().map(|j| j as usize).zip(0..).collect();
        let (sizing, factor) = (Sizing::new(pencil, &witness.sizes)?, common.clone().into());
        let minor_row = |row: u64| {
            let entries = pencil.exact_row(witness, &sizing, row as u32, &factor).into_iter();
            let mut row: Row<_> = entries
                .filter_map(|(j, x)| Some((*places.get(&(j as usize))?, x.parts().0)))
                .collect();
            row.sort_unstable_by_key(|entry| entry.0);
            row
        };
        let lu = bareiss::factor(self.pivots.0.iter().map(minor_row).collect(), &common, monitor)?;
        let (l, u) = (integer_matrix(lu.lower), integer_matrix(lu.upper));
        self.factorization = Factorization::Rational {
            l,
            u,
            denominators: lu.denominators.into_iter().map(Into::into).collect(),
        };
        Ok(())
    }
}
