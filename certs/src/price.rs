//! Spec 9: what each operation costs at worst, in steps of about a nanosecond, and in bytes.
//! Lengths are in words of 64 bits. `cargo bench --bench meter` times the dearest file for each price.

/// A node of a formula, with the terms that it becomes, sorted and added.
pub const NODE: u64 = 500;
pub const NODE_BYTES: u64 = 128;
/// One sort in the shape of a node.
pub const SORT: u64 = 30;
pub const SORT_BYTES: u64 = 4;
/// A row or a column of T(p), in the tables that say where it is.
pub const LINE: u64 = 20;
pub const LINE_BYTES: u64 = 16;

/// Modulo a prime: adding one product among neighbours, for primes of up to 32 bits and beyond.
pub const NARROW_PRODUCT: u64 = 1;
pub const WIDE_PRODUCT: u64 = 6;
/// Modulo a prime: going to the start of a run, which may miss the cache.
pub const RUN: u64 = 12;
/// Modulo a prime: reducing one finished sum.
pub const REDUCTION: u64 = 8;
/// Modulo a prime: setting up the product of one vector with a matrix.
pub const VECTOR: u64 = 60;
/// Finding the next prime.
pub const PRIME: u64 = 30_000;
/// A power modulo a prime, with an exponent of 32 bits.
pub const POWER_MODULO: u64 = 6_000;
/// Inverting a denominator modulo a prime.
pub const INVERSE: u64 = 400;

/// An exact vector, and each of its entries, apart from the arithmetic: an allocation and a look-up.
pub const EXACT_VECTOR: u64 = 500;
pub const EXACT_ENTRY: u64 = 100;
/// Setting up the subtraction of one exact vector from another.
pub const ELIMINATION: u64 = 600;
/// The copies that an operation on a long `Number` makes.
pub const LONG_NUMBER: u64 = 100;
pub const EXACT_VECTOR_BYTES: u64 = 400;

pub fn integer_bytes(words: u64) -> u64 {
    8 * words + 64
}

/// The product or the quotient of two integers, added to an entry of a vector.
pub fn product(first: u64, second: u64) -> u64 {
    first.saturating_mul(second).saturating_add(2 * (first + second) + EXACT_ENTRY)
}

/// One division, and then Lehmer's steps on the shorter integer.
pub fn gcd(first: u64, second: u64) -> u64 {
    let short = first.min(second);
    product(first, second).saturating_add(short.saturating_mul(5 * short + 1200) - 1000)
}

/// A sum or a product in num-rational, whose gcd goes bit by bit. `words` counts both operands.
pub fn long_fraction(words: u64) -> u64 {
    words.saturating_mul(12 * words + 1000)
}

/// Reading so many decimal digits.
pub fn decimal(digits: u64) -> u64 {
    digits.saturating_mul(digits / 200 + 5)
}

/// Computing a power that has so many digits.
pub fn power(digits: u64) -> u64 {
    digits.saturating_mul(digits / 2000 + 5).saturating_add(2000)
}

/// Multiplying two monomials, and finding the product among the terms of a vector.
pub fn monomial(words: u64) -> u64 {
    400 + 20 * words
}
