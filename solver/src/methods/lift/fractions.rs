//! Rational reconstruction: from residues to the vector of short fractions that has them.

use super::lattice;
use crate::tools::linalg::Row;
use crate::tools::tuning::{LATTICE_FROM_BITS, LATTICE_FROM_ENTRIES};
use ncrank_certs::internal::gcd;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rayon::prelude::*;
use std::sync::LazyLock;

/// Each vector of residues times its scale, with its denominators cleared. `None` if one is too long.
/// If it `may_guess`, entries can be nearly as long as the modulus.
pub fn reconstruct(
    vectors: &[(BigInt, &Row<BigInt>)],
    modulus: &BigInt,
    may_guess: bool,
) -> Option<Vec<Row<BigInt>>> {
    let (root, entries) = ((modulus >> 1u8).sqrt(), vectors.iter().map(|pair| pair.1.len()));
    let pays =
        modulus.bits() >= LATTICE_FROM_BITS && entries.sum::<usize>() >= LATTICE_FROM_ENTRIES;
    let guess = LazyLock::new(|| {
        let longest = vectors.iter().max_by_key(|pair| pair.1.len());
        let (scale, vector) = longest.filter(|_| may_guess && pays)?;
        lattice::denominator(scale, vector, modulus).filter(|common| !common.is_zero())
    });
    let cleared = |(scale, vector): &(BigInt, &Row<BigInt>)| {
        clear(vector, scale.clone(), modulus, [&root, &root]).or_else(|| {
            // A wrong guess passes these bounds at one entry in 2^32.
            let (scale, bounds) =
                (scale * guess.as_ref()? % modulus, [modulus >> 64u8, (1u32 << 31).into()]);
            clear(vector, scale, modulus, bounds.each_ref()).map(primitive)
        })
    };
    vectors.par_iter().map(cleared).collect()
}

fn primitive(mut vector: Row<BigInt>) -> Row<BigInt> {
    let shared =
        |all: BigInt, (_, x): &(u32, BigInt)| if all.is_one() { all } else { gcd(&all, x) };
    let common = vector.iter().fold(BigInt::ZERO, shared);
    vector.iter_mut().filter(|_| !common.is_one()).for_each(|entry| entry.1 /= &common);
    vector
}

/// Most entries need no reconstruction of their own, because the denominator so far makes them small.
/// The bounds are those of a numerator and of the common denominator.
fn clear(
    vector: &Row<BigInt>,
    mut scale: BigInt,
    modulus: &BigInt,
    [bound, most]: [&BigInt; 2],
) -> Option<Row<BigInt>> {
    let (mut denominator, mut cleared) = (BigInt::one(), Row::<BigInt>::new());
    for (column, value) in vector {
        let (numerator, extra) = fraction((value * &scale).mod_floor(modulus), modulus, bound);
        if !extra.is_one() {
            (scale, denominator) = (scale * &extra % modulus, denominator * &extra);
            if denominator > *most {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::random::Random;

    /// Vectors with entries of 600 bits, which share most of their first entry, and their residues.
    fn sample(seed: u64, modulus: &BigInt) -> [Vec<Row<BigInt>>; 2] {
        let mut random = Random::new(seed, "");
        let mut long = || (0..20).fold(BigInt::one(), |x, _| (x << 30) + random.within(1 << 29));
        let common = long() * 3 + 1;
        let mut vector = |factor: u32| {
            let first = (0, &common * factor);
            primitive([first].into_iter().chain((1..200).map(|j| (j, long()))).collect())
        };
        let unit = vec![(7, BigInt::one())];
        let vectors = vec![vector(1), unit, vector(35), vector(2)];
        let residues = |vector: &Row<BigInt>| {
            let scale = inverse(&vector[0].1, modulus);
            vector.iter().map(|(j, x)| (*j, (x * &scale).mod_floor(modulus))).collect()
        };
        [vectors.iter().map(residues).collect(), vectors]
    }

    #[test]
    fn a_common_denominator_is_found_before_a_single_fraction_can_be() {
        for (seed, digits) in (0..40).zip((20..50).cycle()) {
            let modulus = BigInt::from((1u32 << 31) - 1).pow(digits);
            let [residues, vectors] = sample(seed, &modulus);
            let scaled = Vec::from_iter(residues.iter().map(|vector| (BigInt::one(), vector)));
            let [plain, guessed] = [false, true].map(|x| reconstruct(&scaled, &modulus, x));
            assert_eq!(plain, (digits >= 40).then(|| vectors.clone()), "{digits} digits");
            assert!(
                guessed == Some(vectors) || guessed.is_none() && digits < 29,
                "{digits} digits"
            );
        }
    }
}
