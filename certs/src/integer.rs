//! Two helpers for long integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// The length of an integer in words of 64 bits, at least 1: the unit in which work is priced.
pub fn words(integer: &BigInt) -> u64 {
    integer.bits() / 64 + 1
}

/// The gcd, by Lehmer's method. The library's goes bit by bit, and takes ten times as long.
/// Each round multiplies (a, b) by a matrix of determinant 1 or -1, which keeps the gcd.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    loop {
        if a < b {
            std::mem::swap(&mut a, &mut b);
        }
        if let Some(short) = b.to_u64() {
            return if short == 0 {
                a
            } else {
                (a % short).to_u64().unwrap_or(0).gcd(&short).into()
            };
        }
        // Euclid's steps on the leading 126 bits, for as long as the matrix fits in words.
        let leading = |x: &BigInt| (x >> a.bits().saturating_sub(126)).to_i128().unwrap_or(0);
        let (mut first, mut second) = ([leading(&a), 1, 0], [leading(&b), 0, 1]);
        while second[0] >> 64 > 0 {
            let quotient = first[0] / second[0];
            (first, second) = (second, std::array::from_fn(|i| first[i] - quotient * second[i]));
        }
        let apply = |row: [i128; 3]| (&a * row[1] + &b * row[2]).abs();
        (a, b) = if first[2] == 0 { (&a % &b, b) } else { (apply(first), apply(second)) };
    }
}
