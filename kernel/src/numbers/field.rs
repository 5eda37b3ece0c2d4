//! The ground field, and the proof that a modulus is prime.

use super::number::Number;
use serde::Serialize;
use std::{fmt, str::FromStr};

/// The rational numbers, or GF(p) for a prime p below 2^63.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Field(u64);

impl Field {
    /// The rational numbers.
    pub const Q: Self = Self(0);

    /// Rule 2.1: 0 stands for Q.
    #[doc(hidden)]
    pub fn new(characteristic: u64) -> Option<Self> {
        (characteristic == 0 || is_prime(characteristic)).then_some(Self(characteristic))
    }

    /// The prime p of GF(p), or `None` for Q.
    pub fn prime(self) -> Option<u64> {
        (self != Self::Q).then_some(self.0)
    }

    /// The number as an element of this field: itself over Q, its residue over GF(p).
    #[doc(hidden)]
    #[inline]
    pub fn reduce(self, number: Number) -> Result<Number, String> {
        let Some(prime) = self.prime() else { return Ok(number) };
        match number.residue(prime) {
            Some(residue) => Ok(Number::Small(residue as i64, 1)),
            None => Err(format!("{number} is not in {self}: {prime} divides its denominator")),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn contains(self, number: &Number) -> bool {
        let is_residue = |p| matches!(number, Number::Small(n, 1) if (0..p as i64).contains(n));
        self.prime().is_none_or(is_residue)
    }

    #[doc(hidden)]
    #[inline]
    pub fn has_integer(self, number: &Number) -> bool {
        number.is_integer() && number.is_canonical() && self.contains(number)
    }
}

impl FromStr for Field {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')'));
        match digits.unwrap_or(text).trim().parse() {
            Ok(prime) if is_prime(prime) => Ok(Self(prime)),
            _ if text == "Q" => Ok(Self::Q),
            _ => Err(format!("the field must be Q or a prime below 2^63, and `{text}` is neither")),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prime() {
            Some(prime) => write!(out, "GF({prime})"),
            None => out.write_str("Q"),
        }
    }
}

/// Spec 1: whether `n` is a prime below 2^63. No composite below 2^64 passes the strong
/// test to all twelve bases, so this is a proof.
pub fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if !(38..1 << 63).contains(&n) {
        return BASES.contains(&n);
    }
    let multiply = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(n)) as u64;
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    BASES.into_iter().all(|base| {
        let power = (0..=odd.ilog2()).rev().fold(1, |power, bit| {
            multiply(multiply(power, power), if odd >> bit & 1 == 1 { base } else { 1 })
        });
        let squares = std::iter::successors(Some(power), |&x| Some(multiply(x, x)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}
