//! Spec 4.1 to 4.4: the witness, the pivots, and the shape of the factors.

use super::blowup::BlowUp;
use crate::exact::Exact;
use ncrank_certs::internal::{Limit, Linear, Lower, Meter, Rows, Words, price};
use ncrank_certs::{Error, require};
use num_bigint::BigInt;
use num_traits::Zero;

/// The square submatrix T(p)[I, J].
pub struct Minor<'a> {
    pub matrix: &'a Linear<'a>,
    pub lower: &'a Lower,
    pub exact: Exact<'a>,
    pub d: usize,
    /// r*d.
    pub order: usize,
    /// For each row and each column of T(p), its place in I or J.
    pub row_places: Vec<Option<usize>>,
    pub col_places: Vec<Option<usize>>,
}

impl<'a> Minor<'a> {
    pub fn new(
        matrix: &'a Linear<'a>,
        rank: u64,
        lower: &'a Lower,
        meter: &'a Meter,
    ) -> Result<Self, Error> {
        let d = lower.dimension as usize;
        require!("4.1", d >= 1, "the witness has size 0");
        meter.allow(Limit::Dimension, d as u64)?;
        let (height, needed) =
            (lower.witness.runs.count() as u64, matrix.variables as u64 * d as u64);
        require!("4.1", height == needed, "the witness has {height} rows in all, not {needed}");
        let exact = Exact { field: matrix.field, meter };
        require!(
            "4.1",
            matrix.field.contains_all(&lower.witness.values.0),
            "a witness entry is no residue"
        );

        let lines = (matrix.rows as u64 + matrix.cols as u64).saturating_mul(d as u64);
        meter.keep(1, lines.saturating_mul(price::LINE_BYTES))?;
        meter.spend(1, lines.saturating_mul(price::LINE))?;
        // From here on, (m + n)*d fits in a `usize`, with room to spare.
        if lines > isize::MAX as u64 / price::LINE_BYTES {
            return Err(Error::OverLimit("T(p) has too many rows for this machine".into()));
        }
        let needed = rank.saturating_mul(d as u64);
        let row_places = places("row", &lower.rows, needed, matrix.rows * d)?;
        let col_places = places("column", &lower.cols, needed, matrix.cols * d)?;
        let order = lower.rows.count();

        // Spec 4.3: the auxiliary blocks are eliminated first, so every inverse exists at p.
        for place in 0..matrix.auxiliary * d {
            let blocks =
                [lower.rows.get(place), lower.cols.get(place)].map(|index| index as usize / d);
            let fault = "is outside its auxiliary block, so an inverse may be undefined";
            require!("4.3", blocks == [place / d; 2], "pivot {} {fault}", place + 1);
        }
        Ok(Self { matrix, lower, exact, d, order, row_places, col_places })
    }

    /// For each row of T its least common denominator, and T(p) with its rows multiplied by those.
    pub fn over_integers(&self) -> Result<(Vec<BigInt>, BlowUp<'a, BigInt>), Error> {
        let Self { matrix, lower, d, .. } = *self;
        let (mut denominators, mut coefficients) = (Vec::new(), Vec::new());
        self.exact.meter.keep(matrix.rows, price::integer_bytes(1))?;
        for row in matrix.terms.row_starts(matrix.rows).windows(2) {
            let numbers = (row[0]..row[1]).map(|term| matrix.terms.coefficient.get(term));
            denominators.push(self.exact.clear_denominators(numbers, &mut coefficients)?);
        }
        let witness = lower.witness.rows(&lower.witness.values.0, d)?;
        Ok((denominators, BlowUp::new(matrix, coefficients, witness, d)))
    }

    /// Spec 4.4: L is lower and R is upper triangular, with no zero on either diagonal.
    pub fn require_triangular<T: Zero>(&self, l: &Rows<T>, r: &Rows<T>) -> Result<(), Error> {
        let order = self.order;
        require!("4.4", [l.height(), r.height()] == [order; 2], "L and R must have {order} rows");
        for (row, number) in (0..order).zip(1u64..) {
            let on_diagonal = |(column, entry): (usize, &T)| column == row && !entry.is_zero();
            let ends_there = l.entries(row).last().is_some_and(on_diagonal);
            let starts_there = r.entries(row).next().is_some_and(on_diagonal);
            let place = "at a nonzero diagonal entry";
            require!("4.4", ends_there, "row {number} of L does not end {place}");
            require!("4.4", starts_there, "row {number} of R does not start {place}");
        }
        Ok(())
    }

    /// Rejects under `rule`, naming the entry of T(p) at these places of I and J.
    pub fn mismatch(&self, rule: &'static str, row: usize, col: usize) -> Result<(), Error> {
        let (row, col) = (self.lower.rows.get(row) + 1, self.lower.cols.get(col) + 1);
        Err(Error::rejected(rule, format!("L*R differs from T(p) at row {row}, column {col}")))
    }
}

/// Spec 4.2: there are r*d distinct pivots, all inside T(p).
fn places(
    kind: &str,
    pivots: &Words,
    order: u64,
    size: usize,
) -> Result<Vec<Option<usize>>, Error> {
    let count = pivots.count() as u64;
    require!("4.2", count == order, "there are {count} pivot {kind}s, but the claim needs {order}");
    let mut places = vec![None; size];
    for (place, pivot) in pivots.iter().enumerate() {
        require!("4.2", pivot < size as u64, "pivot {kind} {} is outside T(p)", place + 1);
        let earlier = places[pivot as usize].replace(place);
        require!("4.2", earlier.is_none(), "{kind} {} is a pivot twice", pivot + 1);
    }
    Ok(places)
}
