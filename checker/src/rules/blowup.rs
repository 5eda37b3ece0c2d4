//! Spec 1: the rows of T(p).

use super::point::Point;
use crate::exact::{Entries, Exact};
use ncrank_certs::Error;
use ncrank_certs::internal::{Linear, Meter, Rows, Terms, price};
use num_bigint::BigInt;
use num_traits::One;

/// T at a witness, with both written as integers or both as residues.
pub struct BlowUp<'a, T> {
    t: &'a Linear<'a>,
    point: &'a Point,
    row_starts: Vec<usize>,
    /// One for each term of the matrix.
    coefficients: Vec<T>,
    witness: Rows<'a, T>,
}

impl<'a, T: One> BlowUp<'a, T> {
    /// `entries` are those of the point.
    pub fn new(t: &'a Linear, coefficients: Vec<T>, point: &'a Point, entries: &'a [T]) -> Self {
        Self {
            t,
            point,
            row_starts: t.terms.row_starts(t.rows),
            coefficients,
            witness: point.layout.with(entries),
        }
    }

    /// Which row of the witness gives row `a` of a label's block, and how far its entries move to
    /// the right. A scalar stands on the diagonal.
    #[inline]
    fn source(&self, label: usize, a: usize) -> (usize, usize) {
        let first = self.point.first_entry_row[label - 1];
        if self.t.shape(label).is_scalar() { (first, a) } else { (first + a, 0) }
    }

    /// Pays for going through the terms of row `i` of T.
    pub fn visit(&self, i: usize, meter: &Meter) -> Result<(), Error> {
        meter.spend(self.row_starts[i + 1] - self.row_starts[i] + 4, price::RUN)
    }

    /// How many times `products` calls `add` for a row.
    pub fn count_products(&self, row: usize, meter: &Meter) -> Result<u64, Error> {
        let (i, a) = self.point.block(row);
        self.visit(i, meter)?;
        let count =
            |label: usize| if label == 0 { 1 } else { self.witness.count(self.source(label, a).0) };
        Ok(self.terms(i).map(|(_, label, _)| count(label) as u64).sum())
    }

    /// The column, the label and the coefficient of each term in row `i` of T.
    pub fn terms(&self, i: usize) -> impl Iterator<Item = (usize, usize, &T)> {
        let Terms { col, variable, .. } = &*self.t.terms;
        let term = |t| (col.get(t) as usize, variable.get(t) as usize, &self.coefficients[t]);
        (self.row_starts[i]..self.row_starts[i + 1]).map(term)
    }

    /// Calls `add(column, x, y)` so that the products x*y add up to a row of T(p).
    pub fn products(
        &self,
        row: usize,
        mut add: impl FnMut(usize, &T, &T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (i, a) = self.point.block(row);
        for (col, label, coefficient) in self.terms(i) {
            let first = self.point.first_col[col];
            if label == 0 {
                add(first + a, coefficient, &T::one())?;
            } else {
                let (source, shift) = self.source(label, a);
                for (start, entries) in self.witness.runs(source) {
                    for (b, entry) in (start..).zip(entries) {
                        add(first + shift + b, coefficient, entry)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl BlowUp<'_, BigInt> {
    pub fn row(&self, row: usize, exact: Exact) -> Result<Entries, Error> {
        let (mut entries, mut held) = (Entries::new(), 0);
        self.visit(self.point.block(row).0, exact.meter)?;
        exact.meter.spend(1, price::EXACT_VECTOR)?;
        self.products(row, |column, x, y| {
            exact.add_product(&mut entries, column, (x, y), &mut held)
        })?;
        Ok(entries)
    }
}
