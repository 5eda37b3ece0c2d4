//! Chinese remaindering of a subspace.

use super::fractions::reconstruct;
use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, Wide, common_denominator};
use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::tuning::ATTEMPTS_TO_DOUBLE;
use ncrank_certs::internal::remainder;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use rayon::prelude::*;

/// Primes whose subspaces have the same dimensions and pivots.
pub struct Group {
    modulus: BigInt,
    pub residues: Subspace<BigInt>,
    /// Whether the left kernel has led to it, and whether the right one has.
    pub sides: [bool; 2],
    primes: usize,
    next_attempt: usize,
    /// The side at which the last attempt failed, and the next begins: 0 for Y, and 1 for U.
    harder: usize,
}

/// A bound, in bits, on the sum of the sizes in one column of one Ai with its denominators cleared.
pub fn height_bits(pencil: &Pencil) -> u64 {
    let numerators = pencil.terms.coefficient.iter().map(|x| x.numerator_bits()).max().unwrap_or(0);
    let common = common_denominator(pencil.terms.coefficient.others());
    u64::from(pencil.rows.ilog2() + 1) + numerators + common.bits()
}

impl Group {
    pub fn new(shape: &Subspace<u64>) -> Self {
        let residues = shape.map(|vector| vec![(vector[0].0, BigInt::ZERO)]);
        Self {
            modulus: BigInt::one(),
            residues,
            sides: [false; 2],
            primes: 0,
            next_attempt: 1,
            harder: 0,
        }
    }

    pub fn fits(&self, subspace: &Subspace<u64>) -> bool {
        self.residues.has_pivots_of(subspace)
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
        let (field, Subspace { left, right, .. }) = (Wide::new(prime), &mut self.residues);
        let modulus = remainder(&self.modulus, prime, &mut Vec::new()) as u64;
        if modulus == 0 {
            return Ok(None);
        }
        let (inverse, news) =
            (field.invert(modulus), subspace.left.par_iter().chain(&subspace.right));
        let update = |powers: &mut Vec<u64>, (known, new): (&mut Row<BigInt>, &Row<u64>)| {
            include_columns(known, new);
            let mut new = new.iter().peekable();
            for (column, value) in known {
                let wanted = new.next_if(|entry| entry.0 == *column).map_or(0, |entry| entry.1);
                let difference = field.subtract(wanted, remainder(value, prime, powers) as u64);
                if difference != 0 {
                    *value += &self.modulus * field.multiply(difference, inverse);
                }
            }
        };
        left.par_iter_mut().chain(right).zip(news).with_min_len(8).for_each_init(Vec::new, update);
        self.modulus *= prime;
        self.primes += 1;
        if self.primes < self.next_attempt {
            return Ok(None);
        }
        self.next_attempt = self.primes + 1 + self.primes / ATTEMPTS_TO_DOUBLE;
        monitor.check().map(|()| self.reconstruct(height_bits))
    }

    /// Each vector is a multiple of its residues, so `Y * Ai * U` is zero modulo the modulus. If that
    /// product is smaller than the modulus, it is zero.
    fn reconstruct(&mut self, height_bits: Option<u64>) -> Option<Subspace<BigInt>> {
        let mut sides = [Vec::new(), Vec::new()];
        for side in [self.harder, 1 - self.harder] {
            let residues = [&self.residues.left, &self.residues.right][side];
            let vectors = Vec::from_iter(residues.iter().map(|vector| (BigInt::one(), vector)));
            self.harder = side;
            sides[side] = reconstruct(&vectors, &self.modulus, height_bits.is_none())?;
        }
        let [left, right] = sides;
        let is_proved = |height_bits: u64| {
            let largest = left.iter().flatten().map(|entry| entry.1.bits()).max();
            let total = |vector: &Row<BigInt>| {
                vector.iter().map(|entry| entry.1.abs()).sum::<BigInt>().bits()
            };
            let factors = largest.zip(right.iter().map(total).max());
            factors.is_none_or(|(y, u)| y + height_bits + u < self.modulus.bits())
        };
        let monomials = self.residues.monomials.clone();
        height_bits.is_none_or(is_proved).then_some(Subspace { left, right, monomials })
    }
}

/// An entry can vanish modulo some primes only, so the columns are the union over all primes.
fn include_columns(known: &mut Row<BigInt>, new: &Row<u64>) {
    if !known.iter().map(|entry| entry.0).eq(new.iter().map(|entry| entry.0)) {
        known.extend(new.iter().map(|entry| (entry.0, BigInt::ZERO)));
        known.sort_by_key(|entry| entry.0);
        known.dedup_by_key(|entry| entry.0);
    }
}
