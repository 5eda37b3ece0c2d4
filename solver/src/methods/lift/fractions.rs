//! Rational reconstruction: from residues to the vector of short fractions that has them.

use crate::tools::linalg::Row;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rayon::prelude::*;

/// Each vector of residues times its scale, with its denominators cleared. `None` if one is too long.
pub fn reconstruct(
    vectors: &[(BigInt, &Row<BigInt>)],
    modulus: &BigInt,
) -> Option<Vec<Row<BigInt>>> {
    let bound = (modulus >> 1u8).sqrt();
    let cleared =
        |(scale, vector): &(BigInt, &Row<BigInt>)| clear(vector, scale.clone(), modulus, &bound);
    vectors.par_iter().map(cleared).collect()
}

/// Most entries need no reconstruction of their own, because the denominator so far makes them small.
fn clear(
    vector: &Row<BigInt>,
    mut scale: BigInt,
    modulus: &BigInt,
    bound: &BigInt,
) -> Option<Row<BigInt>> {
    let (mut denominator, mut cleared) = (BigInt::one(), Row::<BigInt>::new());
    for (column, value) in vector {
        let (numerator, extra) = fraction((value * &scale).mod_floor(modulus), modulus, bound);
        if !extra.is_one() {
            (scale, denominator) = (scale * &extra % modulus, denominator * &extra);
            if denominator > *bound {
                return None;
            }
            cleared.iter_mut().for_each(|entry| entry.1 *= &extra);
        }
        cleared.extend((!numerator.is_zero()).then_some((*column, numerator)));
    }
    Some(cleared)
}

/// The inverse of a unit.
pub fn inverse(unit: &BigInt, modulus: &BigInt) -> BigInt {
    let (sign, denominator) = fraction(unit.mod_floor(modulus), modulus, &BigInt::one());
    sign * denominator
}

/// `(n, d)` with `n = d * value` modulo the modulus, `|n| <= bound` and `d > 0` (Wang).
fn fraction(value: BigInt, modulus: &BigInt, bound: &BigInt) -> (BigInt, BigInt) {
    if value > *bound && modulus - &value <= *bound {
        return (value - modulus, BigInt::one());
    }
    let (mut previous, mut current) = ([modulus.clone(), BigInt::ZERO], [value, BigInt::one()]);
    while current[0] > *bound {
        // Far from the end, Euclid's steps on the leading bits serve for many at once (Lehmer).
        let leading =
            |x: &BigInt| (x >> previous[0].bits().saturating_sub(120)).to_i128().unwrap_or(0);
        let (mut first, mut second) = ([leading(&previous[0]), 1, 0], [leading(&current[0]), 0, 1]);
        while second[0] >> 64 > 0 && current[0].bits() > bound.bits() + 130 {
            let quotient = first[0] / second[0];
            (first, second) = (second, std::array::from_fn(|i| first[i] - quotient * second[i]));
        }
        let combined = |row: [i128; 3]| {
            let [rest, factor] = [0, 1].map(|k| &previous[k] * row[1] + &current[k] * row[2]);
            if rest.is_negative() { [-rest, -factor] } else { [rest, factor] }
        };
        if first[2] == 0 {
            let (quotient, rest) = previous[0].div_rem(&current[0]);
            previous = [rest, &previous[1] - quotient * &current[1]];
        } else {
            (previous, current) = (combined(first), combined(second));
        }
        if previous[0] < current[0] {
            std::mem::swap(&mut previous, &mut current);
        }
    }
    (&current[0] * current[1].signum(), current[1].abs())
}
