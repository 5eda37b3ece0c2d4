//! Spec 1: the rows of T(p) = A0 (x) I + A1 (x) p1 + ... Row i*d + a of T(p) is row a of block i.

use crate::exact::{Entries, Exact};
use ncrank_certs::Error;
use ncrank_certs::internal::{Linear, Meter, Rows, Terms, price};
use num_bigint::BigInt;
use num_traits::One;

/// T at a witness, with both written as integers or both as residues.
pub struct BlowUp<'a, T> {
    terms: &'a Terms,
    row_starts: Vec<usize>,
    /// One for each term of the matrix.
    coefficients: Vec<T>,
    witness: Rows<'a, T>,
    pub d: usize,
}

impl<'a, T: One> BlowUp<'a, T> {
    pub fn new(matrix: &'a Linear, coefficients: Vec<T>, witness: Rows<'a, T>, d: usize) -> Self {
        let row_starts = matrix.terms.row_starts(matrix.rows);
        Self { terms: &matrix.terms, row_starts, coefficients, witness, d }
    }

    /// How many times `products` calls `add` for a row.
    pub fn count_products(&self, row: usize, meter: &Meter) -> Result<u64, Error> {
        let (i, a) = (row / self.d, row % self.d);
        meter.spend(self.row_starts[i + 1] - self.row_starts[i] + 1, price::RUN)?;
        let count = |variable: usize| {
            variable.checked_sub(1).map_or(1, |x| self.witness.count(x * self.d + a))
        };
        Ok(self.terms(i).map(|(_, variable, _)| count(variable) as u64).sum())
    }

    /// The column, the variable and the coefficient of each term in row `i` of T.
    pub fn terms(&self, i: usize) -> impl Iterator<Item = (usize, usize, &T)> {
        let Terms { col, variable, .. } = self.terms;
        let term = |t| (col.get(t) as usize, variable.get(t) as usize, &self.coefficients[t]);
        (self.row_starts[i]..self.row_starts[i + 1]).map(term)
    }

    /// Calls `add(column, x, y)` so that the products x*y add up to a row of T(p).
    pub fn products(
        &self,
        row: usize,
        mut add: impl FnMut(usize, &T, &T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (d, a) = (self.d, row % self.d);
        for (col, variable, coefficient) in self.terms(row / d) {
            match variable {
                0 => add(col * d + a, coefficient, &T::one())?,
                _ => (self.witness.entries((variable - 1) * d + a))
                    .try_for_each(|(b, entry)| add(col * d + b, coefficient, entry))?,
            }
        }
        Ok(())
    }
}

impl BlowUp<'_, BigInt> {
    pub fn row(&self, row: usize, exact: Exact) -> Result<Entries, Error> {
        let (mut entries, mut held) = (Entries::new(), 0);
        self.count_products(row, exact.meter)?;
        exact.meter.spend(1, price::EXACT_VECTOR)?;
        self.products(row, |column, x, y| {
            exact.add_product(&mut entries, column, (x, y), &mut held)
        })?;
        Ok(entries)
    }
}
