//! Exact rational numbers that stay in machine words while they are small. num-rational does the
//! arithmetic on long fractions.

use crate::integer::{gcd, words};
use crate::price;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::fmt;

/// A numerator and a denominator. `Big` holds only what does not fit in `Small`. It is no
/// `BigRational`, since a file may hold any pair, and that type panics on a denominator 0.
#[derive(Clone, Debug, PartialEq, Eq)]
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
        if denominator.is_one() {
            return numerator.clone().into();
        }
        let common = gcd(numerator, denominator) * denominator.signum();
        Self::unreduced(numerator / &common, denominator / &common)
    }

    /// The fraction as given: the decoder leaves it to rule 2.3 to reject an unreduced one.
    pub(crate) fn unreduced(numerator: BigInt, denominator: BigInt) -> Self {
        match (numerator.to_i64(), denominator.to_u32()) {
            (Some(numerator), Some(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Box::new((numerator, denominator))),
        }
    }

    fn from_words(mut numerator: i128, mut denominator: i128) -> Self {
        if denominator != 1 {
            let common = numerator.gcd(&denominator);
            (numerator, denominator) = (numerator / common, denominator / common);
        }
        match (numerator.try_into(), denominator.try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::unreduced(numerator.into(), denominator.into()),
        }
    }

    pub fn parts(&self) -> (BigInt, BigInt) {
        match self {
            Self::Small(numerator, denominator) => ((*numerator).into(), (*denominator).into()),
            Self::Big(parts) => (**parts).clone(),
        }
    }

    fn ratio(&self) -> BigRational {
        let (numerator, denominator) = self.parts();
        BigRational::new_raw(numerator, denominator)
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => {
                let [a, b, c, d] = [a, b.into(), c, d.into()].map(i128::from);
                Self::from_words(a * d + c * b, b * d)
            }
            _ if self.is_balanced_with(other) => (self.ratio() + other.ratio()).into(),
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Self::fraction(&(a * &d + c * &b), &(b * d))
            }
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => {
                Self::from_words(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d))
            }
            (&Self::Small(sign @ (1 | -1), 1), x) | (x, &Self::Small(sign @ (1 | -1), 1)) => {
                let (numerator, denominator) = x.parts();
                Self::unreduced(numerator * sign, denominator)
            }
            _ if self.is_balanced_with(other) => (self.ratio() * other.ratio()).into(),
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Self::fraction(&(a * c), &(b * d))
            }
        }
    }

    /// The library's gcd is quadratic in the longer integer even if the other is 1. So it gets
    /// the operands only if both are long, and their denominators are not much the shorter part.
    fn is_balanced_with(&self, other: &Self) -> bool {
        let is_balanced = |(top, bottom): (u64, u64)| 4 * top.min(bottom) > top + bottom;
        matches!((self, other), (Self::Big(_), Self::Big(_)))
            && [self, other].iter().all(|x| !x.is_integer() && is_balanced(x.words()))
    }

    /// What `plus` or `times` costs at most.
    pub fn price_with(&self, other: &Self) -> u64 {
        let ((a, b), (c, d)) = (self.words(), other.words());
        match (self, other) {
            (Self::Small(_, 1), Self::Small(_, 1)) => price::EXACT_ENTRY / 2,
            _ if self.is_integer() && other.is_integer() => {
                price::product(a, c).saturating_add(price::LONG_NUMBER)
            }
            _ if self.is_balanced_with(other) => price::long_fraction(a + b + c + d),
            _ => price::product(a + b, c + d)
                .saturating_add(price::gcd((a + d).max(b + c).max(a + c), b + d)),
        }
    }

    pub fn reciprocal(&self) -> Option<Self> {
        (*self != Self::ZERO).then(|| self.ratio().recip().into())
    }

    pub(crate) fn power(&self, exponent: u32) -> Self {
        num_traits::Pow::pow(self.ratio(), exponent).into()
    }

    /// The image in GF(prime), unless the prime divides the denominator.
    #[inline(always)]
    pub fn residue(&self, prime: u64) -> Option<u64> {
        match *self {
            // Most coefficients are tiny, and need no division.
            Self::Small(n, 1) if n.unsigned_abs() < prime => {
                Some((n + i64::from(n < 0) * prime as i64) as u64)
            }
            _ => self.residue_by_division(prime),
        }
    }

    fn residue_by_division(&self, prime: u64) -> Option<u64> {
        let (numerator, denominator) = match self {
            Self::Small(integer, 1) => return Some(integer.rem_euclid(prime as i64) as u64),
            Self::Small(numerator, denominator) => (i128::from(*numerator), (*denominator).into()),
            Self::Big(parts) => ((&parts.0 % prime).to_i128()?, (&parts.1 % prime).to_i128()?),
        };
        let bezout = denominator.extended_gcd(&prime.into());
        (bezout.gcd == 1).then(|| (numerator * bezout.x).rem_euclid(prime.into()) as u64)
    }

    pub(crate) fn is_in_lowest_terms(&self) -> bool {
        let (numerator, denominator) = self.parts();
        denominator.is_positive() && gcd(&numerator, &denominator).is_one()
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_, denominator) => *denominator == 1,
            Self::Big(parts) => parts.1.is_one(),
        }
    }

    pub fn numerator_bits(&self) -> u64 {
        match self {
            Self::Small(numerator, _) => (64 - numerator.unsigned_abs().leading_zeros()).into(),
            Self::Big(parts) => parts.0.bits(),
        }
    }

    /// The lengths of the numerator and of the denominator.
    pub(crate) fn words(&self) -> (u64, u64) {
        if let Self::Big(parts) = self { (words(&parts.0), words(&parts.1)) } else { (1, 1) }
    }

    /// The words that the number takes up outside itself.
    #[inline]
    pub fn long_words(&self) -> u64 {
        if let Self::Big(parts) = self { words(&parts.0) + words(&parts.1) } else { 0 }
    }

    /// What finding its residue costs, among many for one prime.
    pub fn price_of_residue(&self) -> u64 {
        match self.is_integer() {
            true => price::REDUCTION + self.long_words(),
            false => price::INVERSE + price::REDUCTION * self.long_words(),
        }
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        let (numerator, denominator) = ratio.into_raw();
        Self::unreduced(numerator, denominator)
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        Self::unreduced(integer, BigInt::one())
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts() {
            (numerator, denominator) if denominator.is_one() => write!(out, "{numerator}"),
            (numerator, denominator) => write!(out, "{numerator}/{denominator}"),
        }
    }
}
