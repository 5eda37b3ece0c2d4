//! The common denominator of many residues, from a shorter modulus than one fraction needs alone.
//!
//! The vectors (d, d*r1, ..., d*rk) modulo M form a lattice, in which the denominator and its
//! numerators are an unusually short vector. With b bits in each it shows from b*(1 + 1/k) bits of M
//! on, against 2*b for one fraction. Only a guess is made here, and the caller tests it.

use crate::tools::linalg::Row;
use crate::tools::random::Random;
use crate::tools::tuning::LATTICE_ORDER as N;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::array::from_fn;

/// The bits that one round takes in. Floating point has enough to spare for the errors.
const ROUND: u64 = 32;
/// A vector that is so many bits shorter than another is so by no accident.
const GAP: u64 = 16;

/// A denominator of all entries of `scale * vector`, up to a small factor.
pub fn denominator(scale: &BigInt, vector: &Row<BigInt>, modulus: &BigInt) -> Option<BigInt> {
    let mut random = Random::new(0, "");
    let mut mixed = || vector.iter().map(|(_, x)| x * random.within(100)).sum::<BigInt>();
    let mut basis: [[BigInt; N]; N] = from_fn(|i| {
        from_fn(|j| match (i, j) {
            (0, 0) => 1.into(),
            (0, _) => (mixed() * scale).mod_floor(modulus),
            _ => modulus * u8::from(i == j),
        })
    });
    // The first column starts with a weight at which the basis is reduced. It is lowered round by
    // round, and each round needs only the leading bits.
    for weight in (0..modulus.bits() / ROUND).rev().map(|round| round * ROUND) {
        let weighted = |row: &[BigInt; N]| -> [BigInt; N] {
            from_fn(|j| &row[j] << if j == 0 { weight } else { 0 })
        };
        let length = |row: &[BigInt; N]| {
            row[1..].iter().fold(row[0].bits() + weight, |most, x| most.max(x.bits()))
        };
        let shift = basis.iter().map(length).max()?.saturating_sub(120);
        let leading = |x: BigInt| (x >> shift).to_f64().unwrap_or(0.0);
        let change = reduction(basis.each_ref().map(|row| weighted(row).map(leading)))?;
        basis = change.map(|row| from_fn(|j| (0..N).map(|k| &basis[k][j] * row[k]).sum()));
        if length(&basis[0]) + GAP < length(&basis[N - 1]) {
            return Some(basis[0][0].abs());
        }
    }
    None
}

/// The integer matrix that makes these rows short (Lenstra, Lenstra and Lovász).
/// `None` if the precision is not enough.
fn reduction(mut rows: [[f64; N]; N]) -> Option<[[i64; N]; N]> {
    let dot = |a: &[f64; N], b: &[f64; N]| (0..N).map(|j| a[j] * b[j]).sum::<f64>();
    let minus = |a: [f64; N], factor: f64, b: [f64; N]| from_fn(|j| a[j] - factor * b[j]);
    let mut change: [[f64; N]; N] = from_fn(|i| from_fn(|j| f64::from(i == j)));
    let (mut orthogonal, mut squares, mut k) = (rows, [0.0; N], 0);
    for _ in 0..10 * N * N * ROUND as usize {
        if k == N {
            return Some(change.map(|row| row.map(|x| x as i64)));
        }
        for j in (0..k).rev() {
            let factor = (dot(&rows[k], &orthogonal[j]) / squares[j]).round();
            rows[k] = minus(rows[k], factor, rows[j]);
            change[k] = minus(change[k], factor, change[j]);
        }
        let project =
            |rest, j: usize| minus(rest, dot(&rest, &orthogonal[j]) / squares[j], orthogonal[j]);
        orthogonal[k] = (0..k).fold(rows[k], project);
        squares[k] = dot(&orthogonal[k], &orthogonal[k]);
        if k > 0 && 2.0 * squares[k] < squares[k - 1] {
            rows.swap(k, k - 1);
            change.swap(k, k - 1);
            k -= 1;
        } else {
            k += 1;
        }
    }
    None
}
