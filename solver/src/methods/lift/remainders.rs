//! Chinese remaindering and rational reconstruction of a subspace.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, Wide};
use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::progress::Monitor;
use ncrank_certs::internal::{Number, gcd};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;
use std::collections::HashMap;

/// Primes whose subspaces have the same dimensions and pivots.
pub struct Group {
    modulus: BigInt,
    /// The left vectors and then the right ones, modulo `modulus`.
    vectors: Vec<Row<BigInt>>,
    left: usize,
    primes: usize,
    next_attempt: usize,
}

/// A bound, in bits, on the sum of the sizes in one column of one Ai with its denominators cleared.
pub fn height_bits(pencil: &Pencil) -> u64 {
    let (mut counts, mut numerator_bits) = (vec![0u64; pencil.cols], 0);
    let mut common: HashMap<u32, BigInt> = HashMap::new();
    for term in pencil.terms.iter() {
        counts[term.col as usize] += 1;
        if let Number::Small(integer, 1) = term.coefficient {
            numerator_bits = numerator_bits.max(u64::from(integer.unsigned_abs().ilog2()) + 1);
        } else {
            let (numerator, denominator) = term.coefficient.parts();
            numerator_bits = numerator_bits.max(numerator.bits());
            let multiple = common.entry(term.variable).or_insert_with(BigInt::one);
            *multiple *= &denominator / gcd(multiple, &denominator);
        }
    }
    let count_bits = BigInt::from(counts.into_iter().max().unwrap_or(0)).bits();
    count_bits + numerator_bits + common.values().map(BigInt::bits).max().unwrap_or(0)
}

impl Group {
    pub fn new(shape: &Subspace<u64>) -> Self {
        let vectors = shape.vectors().map(|vector| vec![(vector[0].0, BigInt::ZERO)]).collect();
        Self { modulus: BigInt::one(), vectors, left: shape.left.len(), primes: 0, next_attempt: 1 }
    }

    pub fn fits(&self, subspace: &Subspace<u64>) -> bool {
        let pivots = self.vectors.iter().map(|vector| vector[0].0);
        self.left == subspace.left.len() && pivots.eq(subspace.vectors().map(|vector| vector[0].0))
    }

    /// Takes in one more prime, and returns the subspace over Q if it is now proved. Without
    /// `height_bits`, it returns any that the residues suggest.
    pub fn add(
        &mut self,
        prime: u64,
        subspace: &Subspace<u64>,
        height_bits: Option<u64>,
        monitor: &Monitor,
    ) -> Result<Option<Subspace<BigInt>>> {
        let field = Wide::new(prime);
        let modulus = residue(&self.modulus, prime);
        if modulus == 0 {
            return Ok(None);
        }
        let (inverse, news) = (field.invert(modulus), subspace.vectors().collect::<Vec<_>>());
        self.vectors.par_iter_mut().zip(news).with_min_len(8).for_each(|(known, new)| {
            include_columns(known, new);
            let mut new = new.iter().peekable();
            for (column, value) in known {
                let wanted = new.next_if(|entry| entry.0 == *column).map_or(0, |entry| entry.1);
                let difference = field.subtract(wanted, residue(value, prime));
                *value += &self.modulus * field.multiply(difference, inverse);
            }
        });
        self.modulus *= prime;
        self.primes += 1;
        if self.primes < self.next_attempt {
            return Ok(None);
        }
        self.next_attempt = self.primes + 1 + self.primes / 16;
        let lifted = self.reconstruct(height_bits, monitor);
        monitor.check().map(|()| lifted)
    }

    /// Each vector is a multiple of its residues, so `Y * Ai * U` is zero modulo the modulus. It is
    /// returned only if that product is smaller than the modulus, and so is zero.
    fn reconstruct(&self, height_bits: Option<u64>, monitor: &Monitor) -> Option<Subspace<BigInt>> {
        let bound = (&self.modulus >> 1u8).sqrt();
        let integral = |vector| monitor.check().ok().and(clear(vector, &self.modulus, &bound));
        let mut left: Vec<_> =
            self.vectors.par_iter().with_min_len(8).map(integral).collect::<Option<_>>()?;
        let right = left.split_off(self.left);
        let Some(height_bits) = height_bits else { return Some(Subspace { left, right }) };
        let largest = left.iter().flatten().map(|entry| entry.1.bits()).max();
        let total =
            |vector: &Row<BigInt>| vector.iter().map(|entry| entry.1.abs()).sum::<BigInt>().bits();
        let product_bits =
            largest.zip(right.iter().map(total).max()).map_or(0, |(y, u)| y + height_bits + u);
        (product_bits < self.modulus.bits()).then_some(Subspace { left, right })
    }
}

/// The residue of a number that is not negative.
fn residue(value: &BigInt, prime: u64) -> u64 {
    let step = |high: u64, low: u64| {
        ((u128::from(high) << 64 | u128::from(low)) % u128::from(prime)) as u64
    };
    value.iter_u64_digits().rev().fold(0, step)
}

/// An entry can vanish modulo some primes only, so the columns are the union over all primes.
fn include_columns(known: &mut Row<BigInt>, new: &Row<u64>) {
    if !known.iter().map(|entry| entry.0).eq(new.iter().map(|entry| entry.0)) {
        known.extend(new.iter().map(|entry| (entry.0, BigInt::ZERO)));
        known.sort_by_key(|entry| entry.0);
        known.dedup_by_key(|entry| entry.0);
    }
}

/// The vector times its common denominator. Most entries need no reconstruction of their own,
/// because the denominator so far already makes them small.
fn clear(vector: &Row<BigInt>, modulus: &BigInt, bound: &BigInt) -> Option<Row<BigInt>> {
    let (mut denominator, mut cleared) =
        (BigInt::one(), Row::<BigInt>::with_capacity(vector.len()));
    for (column, value) in vector {
        let (numerator, extra) = fraction(value * &denominator % modulus, modulus, bound);
        if !extra.is_one() {
            denominator *= &extra;
            if denominator > *bound {
                return None;
            }
            cleared.iter_mut().for_each(|entry| entry.1 *= &extra);
        }
        if !numerator.is_zero() {
            cleared.push((*column, numerator));
        }
    }
    Some(cleared)
}

/// `(n, d)` with `n = d * value` modulo the modulus, `|n| <= bound` and `d > 0` (Wang).
fn fraction(value: BigInt, modulus: &BigInt, bound: &BigInt) -> (BigInt, BigInt) {
    let (mut previous, mut current) = ((modulus.clone(), BigInt::ZERO), (value, BigInt::one()));
    while current.0 > *bound {
        let (quotient, rest) = previous.0.div_rem(&current.0);
        let next = (rest, previous.1 - quotient * &current.1);
        previous = std::mem::replace(&mut current, next);
    }
    (current.0 * current.1.signum(), current.1.abs())
}
