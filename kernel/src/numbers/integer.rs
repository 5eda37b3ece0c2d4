//! Helpers for long integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// The length of an integer in words of 64 bits, at least 1.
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
        match b.to_u64() {
            Some(0) => return a,
            Some(short) => return (a % short).to_u64().unwrap_or(0).gcd(&short).into(),
            None => {}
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

/// The remainder, with the integer's sign. `powers` has or gets those of 1, 2^64, 2^128, ...
pub fn remainder(integer: &BigInt, prime: u64, powers: &mut Vec<u64>) -> i128 {
    let wide = u128::from(prime);
    while powers.len() < words(integer) as usize {
        powers.push(powers.last().map_or(1, |last| ((u128::from(*last) << 64) % wide) as u64));
    }
    // A product is below 2^127, and so is each sum once it has been reduced where it was not.
    let products =
        integer.iter_u64_digits().zip(&*powers).map(|(x, y)| u128::from(x) * u128::from(*y));
    let sum = products.fold(0, |sum, next| if sum >> 127 == 0 { sum } else { sum % wide } + next);
    if integer.is_negative() { -((sum % wide) as i128) } else { (sum % wide) as i128 }
}
