//! Rank-revealing LU of a dense matrix, in place, by blocks of rows.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::progress::Monitor;
use crate::tools::tuning::{DEPTH, INNER_DEPTH};
use std::time::{Duration, Instant};

/// The heights of the blocks at each level. Nearly all work is in products of depth `DEPTH`.
const BLOCKS: [usize; 3] = [DEPTH, INNER_DEPTH, 1];

pub struct DenseRow<E> {
    pub id: u32,
    pub entries: Vec<E>,
}

/// Moves the pivot rows to the front, and returns for each pivot k the column that was swapped
/// with column k. Row k then holds its multipliers left of column k, and its row of U from there
/// on. Every other row holds its multipliers, and then zeros.
pub fn factor<F: FiniteField>(
    field: &F,
    rows: &mut [DenseRow<F::Element>],
    monitor: &Monitor,
) -> Result<Vec<usize>> {
    let mut swaps = Vec::new();
    eliminate(field, rows, &mut swaps, &BLOCKS, monitor)?;
    Ok(swaps)
}

/// Factors rows from which the `swaps.len()` pivots so far have been eliminated already.
fn eliminate<F: FiniteField>(
    field: &F,
    rows: &mut [DenseRow<F::Element>],
    swaps: &mut Vec<usize>,
    blocks: &[usize],
    monitor: &Monitor,
) -> Result<()> {
    let start = swaps.len();
    let Some((&height, smaller)) = blocks.split_first() else {
        let entries = &mut rows[0].entries;
        if let Some(offset) = entries[start..].iter().position(|entry| *entry != field.zero()) {
            entries.swap(start, start + offset);
            swaps.push(start + offset);
        }
        return Ok(());
    };
    for top in (0..rows.len()).step_by(height) {
        if height > 1 {
            monitor.check()?;
        }
        if height == DEPTH {
            monitor.advance(top, rows.len());
        }
        let (first, bottom) = (swaps.len(), rows.len().min(top + height));
        eliminate(field, &mut rows[top..bottom], swaps, smaller, monitor)?;
        let (done, below) = rows.split_at_mut(bottom);
        for (column, &other) in swaps.iter().enumerate().skip(first).filter(|(k, to)| k != *to) {
            done[..top]
                .iter_mut()
                .chain(&mut *below)
                .for_each(|row| row.entries.swap(column, other));
        }
        let pivots = first - start..swaps.len() - start;
        pivots.clone().zip(top..).for_each(|(to, from)| done.swap(to, from));
        if !pivots.is_empty() && !below.is_empty() {
            update(field, &done[pivots], below, first);
        }
    }
    Ok(())
}

/// Eliminates from `rows` the pivots that start at column `start`, and stores the multipliers.
fn update<F: FiniteField>(
    field: &F,
    pivots: &[DenseRow<F::Element>],
    rows: &mut [DenseRow<F::Element>],
    start: usize,
) {
    let count = pivots.len();
    let (triangle, rest): (Vec<_>, Vec<_>) =
        pivots.iter().map(|row| row.entries[start..].split_at(count)).unzip();
    let (mut heads, mut tails): (Vec<_>, Vec<_>) =
        rows.iter_mut().map(|row| row.entries[start..].split_at_mut(count)).unzip();
    if count == 1 {
        let inverse = field.invert(triangle[0][0]);
        for (head, tail) in heads.into_iter().zip(tails) {
            head[0] = field.multiply(head[0], inverse);
            field.subtract_multiple(tail, head[0], rest[0]);
        }
        return;
    }
    let before: Vec<_> = heads.concat();
    heads.iter_mut().for_each(|head| head.fill(field.zero()));
    let inverse = negated_inverse(field, &triangle);
    let (before, inverse): (Vec<_>, Vec<_>) =
        (before.chunks(count).collect(), inverse.chunks(count).collect());
    field.subtract_product(&mut heads, &before, &inverse);
    let multipliers: Vec<&[_]> = heads.iter().map(|head| &**head).collect();
    field.subtract_product(&mut tails, &multipliers, &rest);
}

/// Minus the inverse of the upper triangle of a square matrix, row after row.
fn negated_inverse<F: FiniteField>(field: &F, triangle: &[&[F::Element]]) -> Vec<F::Element> {
    let size = triangle.len();
    let mut inverse = vec![field.zero(); size * size];
    for (i, coefficients) in triangle.iter().enumerate().rev() {
        let (row, later) = inverse[i * size..].split_at_mut(size);
        let scale = field.invert(coefficients[i]);
        row[i] = field.negate(scale);
        for (coefficient, other) in coefficients[i + 1..].iter().zip(later.chunks(size)) {
            field.subtract_multiple(row, field.multiply(scale, *coefficient), other);
        }
    }
    inverse
}

/// For the benchmark: how long `factor` takes on a matrix of residues, and the rank.
pub fn timed_rank(matrix: &[Vec<u64>], prime: u64) -> (Duration, usize) {
    with_prime_field!(prime, |field| {
        let row = |(row, id): (&Vec<u64>, u32)| DenseRow {
            id,
            entries: row.iter().map(|x| field.element(*x)).collect(),
        };
        let mut rows: Vec<_> = matrix.iter().zip(0..).map(row).collect();
        let start = Instant::now();
        let swaps = factor(&field, &mut rows, &Monitor::default()).expect("nothing stops it");
        (start.elapsed(), swaps.len())
    })
}
