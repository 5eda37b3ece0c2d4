//! LU over Q without fractions (Bareiss), for a sparse matrix whose leading minors are nonzero.

use super::Row;
use crate::error::Result;
use crate::tools::progress::Monitor;
use ncrank_certs::internal::gcd;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

/// The matrix is the sum over k of (column k of L) * (row k of U) / `denominators[k]`.
pub struct RationalLu {
    pub lower: Vec<Row<BigInt>>,
    pub upper: Vec<Row<BigInt>>,
    pub denominators: Vec<BigInt>,
}

/// A row of the Schur complement, times the leading minor of order `level`. A row is rescaled only
/// when a pivot meets it, so the work follows the nonzeros.
struct Pending {
    id: usize,
    level: usize,
    entries: Row<BigInt>,
}

/// Factors `rows / denominator`. Each row is sorted by column.
pub fn factor(
    rows: Vec<Row<BigInt>>,
    denominator: &BigInt,
    monitor: &Monitor,
) -> Result<RationalLu> {
    let order = rows.len();
    let mut by_leading_column: Vec<Vec<Pending>> = (0..order).map(|_| Vec::new()).collect();
    for (id, entries) in rows.into_iter().enumerate() {
        by_leading_column[entries[0].0 as usize].push(Pending { id, level: 0, entries });
    }
    let mut lu =
        RationalLu { lower: vec![Row::new(); order], upper: Vec::new(), denominators: Vec::new() };
    let (mut minors, mut last_touched) = (vec![BigInt::one()], None);
    for k in 0..order {
        // If no row that is left has met a pivot, the rest is a new matrix, and its minors start afresh.
        if last_touched < Some(k) {
            minors[k] = BigInt::one();
        }
        let mut meeting = std::mem::take(&mut by_leading_column[k]);
        let at_level = |entry: &BigInt, row: &Pending| entry * &minors[k] / &minors[row.level];
        let mut column: Row<BigInt> =
            meeting.iter().map(|row| (row.id as u32, at_level(&row.entries[0].1, row))).collect();
        let at = meeting.iter().position(|row| row.id == k).expect("the leading minor is nonzero");
        let row = meeting.swap_remove(at);
        last_touched = last_touched.max(meeting.iter().map(|row| row.id).max());
        let mut pivot_row: Row<BigInt> =
            row.entries.iter().map(|(j, entry)| (*j, at_level(entry, &row))).collect();

        meeting.par_iter_mut().try_for_each(|row| {
            row.entries = cross_multiply(&row.entries, &pivot_row, &minors[row.level]);
            row.level = k + 1;
            monitor.check()
        })?;
        meeting.into_iter().for_each(|row| by_leading_column[row.entries[0].0 as usize].push(row));
        minors.push(pivot_row[0].1.clone());

        // Common factors are cancelled, or a diagonal matrix would be stored as its minors.
        let top = remove_content(&mut column) * remove_content(&mut pivot_row);
        let bottom = &minors[k] * &minors[k + 1] * denominator;
        let common = gcd(&top, &bottom) * bottom.signum();
        let top = top / &common;
        column.into_iter().for_each(|(i, entry)| lu.lower[i as usize].push((k as u32, entry)));
        lu.upper.push(pivot_row.into_iter().map(|(j, entry)| (j, entry * &top)).collect());
        lu.denominators.push(bottom / common);
        monitor.check()?;
    }
    Ok(lu)
}

/// `(pivot_row[0] * row - row[0] * pivot_row) / divisor`, which Sylvester's identity makes exact.
fn cross_multiply(row: &Row<BigInt>, pivot_row: &Row<BigInt>, divisor: &BigInt) -> Row<BigInt> {
    let (mut own, mut other) = (row[1..].iter().peekable(), pivot_row[1..].iter().peekable());
    let mut result = Row::new();
    while let Some(column) = own.peek().into_iter().chain(other.peek()).map(|entry| entry.0).min() {
        let kept = own.next_if(|entry| entry.0 == column).map(|entry| &entry.1 * &pivot_row[0].1);
        let taken = other.next_if(|entry| entry.0 == column).map(|entry| &entry.1 * &row[0].1);
        let difference = kept.unwrap_or_default() - taken.unwrap_or_default();
        if !difference.is_zero() {
            result.push((column, difference / divisor));
        }
    }
    result
}

/// Divides a nonzero row by the gcd of its entries, and returns that.
fn remove_content(row: &mut Row<BigInt>) -> BigInt {
    let content = row.iter().fold(BigInt::ZERO, |content, entry| gcd(&content, &entry.1));
    row.iter_mut().for_each(|entry| entry.1 /= &content);
    content
}
