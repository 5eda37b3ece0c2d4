//! The factorization of the pivot minor, modulo a prime or over Q.

use super::{integer_matrix, runs::Writer};
use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, common_denominator};
use crate::tools::linalg::{Lu, Row, bareiss};
use crate::tools::pencil::{Pencil, Sizing};
use crate::tools::progress::Monitor;
use ncrank_certs::internal::{Factorization, Words};
use num_bigint::BigInt;
use num_traits::Zero;
use std::collections::{BTreeMap, HashMap};

pub struct Factors {
    /// The pivot rows and the pivot columns.
    pub pivots: (Words, Words),
    pub factorization: Factorization,
}

impl Factors {
    pub fn new<F: FiniteField>(lu: Lu<F>) -> Self {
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
    /// `matrix` gives the entries of each label, counted from 0.
    pub fn make_rational<'a>(
        &mut self,
        pencil: &Pencil,
        sizing: &Sizing,
        matrix: impl Fn(usize) -> &'a [i64],
        monitor: &Monitor,
    ) -> Result<()> {
        monitor.phase("factoring over Q");
        let common = common_denominator(pencil.terms.coefficient.iter());
        let places: HashMap<usize, u32> =
            self.pivots.1.iter().map(|j| j as usize).zip(0..).collect();
        let minor_row = |row: u64| {
            let ((i, a), mut entries) = (sizing.block(row as u32), BTreeMap::<u32, BigInt>::new());
            for term in pencil.row(i as usize).map(|term| pencil.terms.get(term)) {
                let (a, width) = (a as usize, sizing.sizes[pencil.col_sort(term.col as usize)]);
                let (numerator, denominator) = term.coefficient.parts();
                let coefficient = numerator * (&common / denominator);
                for b in 0..width {
                    let value = match term.variable as usize {
                        0 => i64::from(a == b),
                        label if pencil.shape(label).is_scalar() => {
                            i64::from(a == b) * matrix(label - 1)[0]
                        }
                        label => matrix(label - 1)[a * width + b],
                    };
                    if let Some(place) =
                        places.get(&(sizing.first_col[term.col as usize] as usize + b))
                    {
                        *entries.entry(*place).or_default() += &coefficient * value;
                    }
                }
            }
            entries.into_iter().filter(|entry| !entry.1.is_zero()).collect()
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
