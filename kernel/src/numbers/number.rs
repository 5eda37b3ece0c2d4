//! Exact rational numbers that stay in machine words while they are small.

use super::integer::{gcd, remainder, words};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};
use std::{borrow::Cow, fmt};

/// A numerator and a denominator. A file may hold any pair, so each number that comes from outside
/// is tested with `is_canonical`. Then equal numbers have equal forms, and arithmetic keeps that so.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64, u32),
    Big(Box<(BigInt, BigInt)>),
}

impl Number {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const ONE: Self = Self::Small(1, 1);
    pub const MINUS_ONE: Self = Self::Small(-1, 1);

    /// The fraction in lowest terms. The denominator must not be zero.
    pub fn fraction(numerator: &BigInt, denominator: &BigInt) -> Self {
        let common = gcd(numerator, denominator) * denominator.signum();
        Self::unreduced(numerator / &common, denominator / &common)
    }

    pub fn unreduced(numerator: BigInt, denominator: BigInt) -> Self {
        match (numerator.to_i64(), denominator.to_u32()) {
            (Some(numerator), Some(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Box::new((numerator, denominator))),
        }
    }

    fn from_words(mut top: i128, mut bottom: i128) -> Self {
        if bottom != 1 {
            let common = top.gcd(&bottom);
            (top, bottom) = (top / common, bottom / common);
        }
        match (top.try_into(), bottom.try_into()) {
            (Ok(top), Ok(bottom)) => Self::Small(top, bottom),
            _ => Self::unreduced(top.into(), bottom.into()),
        }
    }

    /// Whether it is in lowest terms with a positive denominator, and `Small` if it can be.
    #[inline]
    pub fn is_canonical(&self) -> bool {
        let is_reduced =
            |(a, b): &(BigInt, BigInt)| b.is_positive() && *self == Self::fraction(a, b);
        matches!(self, Self::Small(_, 1)) || is_reduced(&self.pair())
    }

    fn pair(&self) -> Cow<'_, (BigInt, BigInt)> {
        match self {
            &Self::Small(top, bottom) => Cow::Owned((top.into(), bottom.into())),
            Self::Big(parts) => Cow::Borrowed(parts),
        }
    }

    pub fn parts(&self) -> (BigInt, BigInt) {
        self.pair().into_owned()
    }

    pub fn plus(&self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other) {
            let [a, b, c, d] = [a, b.into(), c, d.into()].map(i128::from);
            return Self::from_words(a * d + c * b, b * d);
        }
        let ((a, b), (c, d)) = (&*self.pair(), &*other.pair());
        let are_integers = b.is_one() && d.is_one();
        if are_integers { (a + c).into() } else { Self::fraction(&(a * d + c * b), &(b * d)) }
    }

    pub fn times(&self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other) {
            return Self::from_words(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d));
        }
        let ((a, b), (c, d)) = (&*self.pair(), &*other.pair());
        let is_reduced = b.is_one() && d.is_one()
            || [self, other].iter().any(|x| matches!(x, Self::Small(1 | -1, 1)));
        if is_reduced { Self::unreduced(a * c, b * d) } else { Self::fraction(&(a * c), &(b * d)) }
    }

    pub fn negative(&self) -> Self {
        self.times(&Self::MINUS_ONE)
    }

    pub fn reciprocal(&self) -> Option<Self> {
        let (top, bottom) = self.parts();
        (*self != Self::ZERO).then(|| Self::unreduced(bottom * top.signum(), top.abs()))
    }

    /// The image in GF(prime), unless the prime divides the denominator. The prime is below 2^63.
    #[inline(always)]
    pub fn residue(&self, prime: u64) -> Option<u64> {
        self.residue_among(prime, &mut Vec::new())
    }

    /// The same, where `powers` keeps the residues of 1, 2^64, 2^128, ... for the next number.
    #[inline(always)]
    pub fn residue_among(&self, prime: u64, powers: &mut Vec<u64>) -> Option<u64> {
        let (top, bottom) = match *self {
            // Most coefficients are tiny, and need no division.
            Self::Small(n, 1) if n.unsigned_abs() < prime => {
                return Some((n + i64::from(n < 0) * prime as i64) as u64);
            }
            Self::Small(top, bottom) => (top.into(), bottom.into()),
            Self::Big(ref x) if x.1.is_one() => (remainder(&x.0, prime, powers), 1),
            Self::Big(ref x) => (remainder(&x.0, prime, powers), remainder(&x.1, prime, powers)),
        };
        if bottom == 1 {
            return Some(top.rem_euclid(prime.into()) as u64);
        }
        // A remainder fits in 63 bits, and so do Bézout's coefficients.
        let bezout = Integer::extended_gcd(&(bottom as i64), &(prime as i64));
        (bezout.gcd == 1).then(|| (top * i128::from(bezout.x)).rem_euclid(prime.into()) as u64)
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_, denominator) => *denominator == 1,
            Self::Big(parts) => parts.1.is_one(),
        }
    }

    pub fn numerator_bits(&self) -> u64 {
        match self {
            Self::Small(top, _) => (64 - top.unsigned_abs().leading_zeros()).into(),
            Self::Big(parts) => parts.0.bits(),
        }
    }

    /// The words that the number takes up outside itself.
    #[inline]
    pub fn long_words(&self) -> u64 {
        if let Self::Big(parts) = self { words(&parts.0) + words(&parts.1) } else { 0 }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        Self::unreduced(integer, BigInt::one())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.pair() {
            (numerator, denominator) if denominator.is_one() => write!(out, "{numerator}"),
            (numerator, denominator) => write!(out, "{numerator}/{denominator}"),
        }
    }
}
