//! Remainders and inverses modulo a prime.

use num_integer::Integer;

/// Barrett's reduction of any 64-bit number, without a division.
#[derive(Clone, Copy)]
pub struct Divisor {
    prime: u64,
    reciprocal: u64,
}

impl Divisor {
    pub fn new(prime: u64) -> Self {
        Self { prime, reciprocal: u64::MAX / prime }
    }

    #[inline(always)]
    pub fn reduce(self, value: u64) -> u64 {
        // The quotient is short by at most one.
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }
}

pub fn inverse(residue: u64, prime: u64) -> u64 {
    (residue as i64).extended_gcd(&(prime as i64)).x.rem_euclid(prime as i64) as u64
}
