//! Spec 4.2 to 4.4: the pivots, and the shape of the factors.

use super::blowup::BlowUp;
use super::point::Point;
use crate::exact::Exact;
use ncrank_certs::internal::{Linear, Lower, Meter, Rows, Words, price};
use ncrank_certs::{Error, require};
use num_bigint::BigInt;
use num_traits::Zero;

/// The square submatrix T(p)[I, J].
pub struct Minor<'a> {
    pub matrix: &'a Linear<'a>,
    pub lower: &'a Lower,
    pub exact: Exact<'a>,
    pub point: &'a Point,
    /// N.
    pub order: usize,
    /// For each row and each column of T(p), its place in I or J.
    pub row_places: Vec<Option<usize>>,
    pub col_places: Vec<Option<usize>>,
}

impl<'a> Minor<'a> {
    pub fn new(
        matrix: &'a Linear<'a>,
        point: &'a Point,
        rank: u64,
        lower: &'a Lower,
        meter: &'a Meter,
    ) -> Result<Self, Error> {
        // S is s*d in format 1, and a shaped identity has d = 1. So N is S + rank*d in every case.
        let auxiliary = point.first_row[matrix.auxiliary];
        let needed = (rank * u64::from(lower.dimension)).saturating_add(auxiliary as u64);
        let row_places = places("row", &lower.rows, needed, point.first_row[matrix.rows])?;
        let col_places = places("column", &lower.cols, needed, point.first_col[matrix.cols])?;

        // Spec 4.3: the groups are eliminated first and in order, so every inverse exists at p.
        // The rows and the columns of a group have the same sorts, so they end at the same place.
        let mut start = 0;
        for end in matrix.indices.group_ends.iter().map(|end| point.first_row[*end]) {
            for place in start..end {
                let is_inside = [&lower.rows, &lower.cols]
                    .iter()
                    .all(|pivots| (start..end).contains(&(pivots.get(place) as usize)));
                let fault = "is outside its auxiliary block, so an inverse may be undefined";
                require!("4.3", is_inside, "pivot {} {fault}", place + 1);
            }
            start = end;
        }
        let (exact, order) = (Exact { field: matrix.field, meter }, lower.rows.count());
        Ok(Self { matrix, point, lower, exact, order, row_places, col_places })
    }

    /// For each row of T its least common denominator, and T(p) with its rows multiplied by those.
    pub fn over_integers(&self) -> Result<(Vec<BigInt>, BlowUp<'a, BigInt>), Error> {
        let Self { matrix, point, .. } = *self;
        let (mut denominators, mut coefficients) = (Vec::new(), Vec::new());
        self.exact.meter.keep(matrix.rows, price::integer_bytes(1))?;
        for row in matrix.terms.row_starts(matrix.rows).windows(2) {
            let numbers = (row[0]..row[1]).map(|term| matrix.terms.coefficient.get(term));
            denominators.push(self.exact.clear_denominators(numbers, &mut coefficients)?);
        }
        Ok((denominators, BlowUp::new(matrix, coefficients, point, &point.entries)))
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

/// Spec 4.2: there are N distinct pivots, all inside T(p).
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
