//! Two ways to multiply three sparse matrices: with exact numbers, and modulo primes.

use crate::residues::{Sums, Word};
use ncrank_certs::Error;
use ncrank_certs::internal::{Layout, Meter, Number, Rows, is_prime, price};
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

/// The nonzero entries of a vector, with their places, in order.
pub type Vector<T> = Vec<(usize, T)>;

/// The exponents of the scalars, as the digits of one integer, so that adding multiplies. Each has
/// 34 bits, which hold the sum of two exponents below 2^32 and one more, so no digit carries.
pub type Monomial = BigInt;
pub const EXPONENT_BITS: u64 = 34;

pub fn monomial(exponents: &[u32]) -> Monomial {
    let bits = exponents.iter().flat_map(|exponent| {
        (0..EXPONENT_BITS).map(move |bit| (u64::from(*exponent) >> bit & 1) as u8)
    });
    BigInt::from_radix_le(num_bigint::Sign::Plus, &bits.collect::<Vec<_>>(), 2).unwrap_or_default()
}

/// The row, the column and the value of one term of an entry.
pub type Summand = (u32, u32, Number, Option<Box<Monomial>>);

pub struct Matrix {
    pub layout: Layout,
    numbers: Vec<Number>,
    /// For each entry its monomial, unless there are no scalars.
    monomials: Vec<Monomial>,
    pub width: usize,
}

impl Matrix {
    pub fn new(height: usize, width: usize, mut summands: Vec<Summand>) -> Self {
        summands.sort_by_key(|summand| (summand.0, summand.1));
        let layout = Layout::new(
            height,
            summands.iter().map(|summand| (summand.0 as usize, summand.1 as usize)),
        );
        let monomials = summands
            .iter_mut()
            .filter_map(|summand| summand.3.take())
            .map(|boxed| *boxed)
            .collect();
        Self {
            layout,
            numbers: summands.into_iter().map(|summand| summand.2).collect(),
            monomials,
            width,
        }
    }

    fn words(&self) -> u64 {
        self.numbers.iter().map(|number| number.long_words().max(1)).sum()
    }
}

pub trait Arithmetic: Sync {
    type Entry: Clone + Sync;
    /// What a thread needs to work in.
    type Scratch;
    fn entries(&self, matrix: &Matrix) -> Result<Vec<Self::Entry>, Error>;
    fn scratch(&self, width: usize) -> Self::Scratch;
    fn times(
        &self,
        vector: &[(usize, Self::Entry)],
        matrix: &Rows<Self::Entry>,
        scratch: &mut Self::Scratch,
    ) -> Result<Vector<Self::Entry>, Error>;
}

pub struct Exactly<'a>(pub &'a Meter);

impl Arithmetic for Exactly<'_> {
    type Entry = (Monomial, Number);
    type Scratch = ();

    fn entries(&self, matrix: &Matrix) -> Result<Vec<Self::Entry>, Error> {
        let monomials = matrix.monomials.iter().cloned().chain(std::iter::repeat(BigInt::ZERO));
        Ok(monomials.zip(matrix.numbers.iter().cloned()).collect())
    }

    fn scratch(&self, _: usize) {}

    fn times(
        &self,
        vector: &[(usize, Self::Entry)],
        matrix: &Rows<Self::Entry>,
        (): &mut (),
    ) -> Result<Vector<Self::Entry>, Error> {
        let (mut sums, mut held) = (BTreeMap::new(), 0);
        self.0.spend(vector.len() + 1, price::EXACT_ENTRY)?;
        for (row, (first, x)) in vector {
            for (column, (second, y)) in matrix.entries(*row) {
                let length = (first.bits() + second.bits()).div_ceil(64);
                self.0.spend(
                    1,
                    x.price_with(y).saturating_add(length.min(1) * price::monomial(length)),
                )?;
                let sum = sums.entry((column, first + second)).or_insert_with(|| {
                    held += price::integer_bytes(length);
                    Number::ZERO
                });
                let product = x.times(y);
                self.0.spend(1, sum.price_with(&product))?;
                held -= 8 * sum.long_words();
                *sum = sum.plus(&product);
                held += 8 * sum.long_words();
                self.0.fit(1, held)?;
            }
        }
        let nonzero = sums.into_iter().filter(|(_, sum)| *sum != Number::ZERO);
        Ok(nonzero.map(|((column, monomial), sum)| (column, (monomial, sum))).collect())
    }
}

/// The prime must divide no denominator.
pub struct Modulo<'a, W>(pub u64, pub &'a Meter, pub PhantomData<W>);

impl<'a, W: Word> Arithmetic for Modulo<'a, W> {
    type Entry = W;
    type Scratch = Sums<'a, W>;

    fn entries(&self, matrix: &Matrix) -> Result<Vec<W>, Error> {
        let Self(prime, meter, _) = *self;
        meter.spend(1, price_of_residues(matrix))?;
        // The residues of 1, 2^64, 2^128, ... reduce a long integer without a division for each word.
        let next = |power: &u64| Some(((u128::from(*power) << 64) % u128::from(prime)) as u64);
        let longest = matrix.numbers.iter().map(Number::long_words).max().unwrap_or(0);
        let powers: Vec<_> = std::iter::successors(Some(1), next).take(longest as usize).collect();
        let residue = |number: &Number| match number {
            // Long numbers occur only over Q, with primes below 2^32. So a product is below 2^96,
            // and no file holds 2^32 words.
            Number::Big(parts) if parts.1.bits() == 1 => {
                let products = parts
                    .0
                    .iter_u64_digits()
                    .zip(&powers)
                    .map(|(x, y)| i128::from(x) * i128::from(*y));
                let size = products.fold(0, i128::wrapping_add);
                (if parts.0 < BigInt::ZERO { -size } else { size }).rem_euclid(prime.into()) as u64
            }
            _ => number.residue(prime).expect("the prime divides no denominator"),
        };
        Ok(matrix.numbers.iter().map(|number| W::cut(residue(number))).collect())
    }

    fn scratch(&self, width: usize) -> Sums<'a, W> {
        Sums::new(width, self.0, self.1)
    }

    fn times(
        &self,
        vector: &[(usize, W)],
        matrix: &Rows<W>,
        sums: &mut Sums<'a, W>,
    ) -> Result<Vector<W>, Error> {
        sums.add_product(vector.iter().copied(), matrix)?;
        sums.take()
    }
}

fn price_of_residues(matrix: &Matrix) -> u64 {
    matrix.numbers.iter().map(Number::price_of_residue).sum::<u64>() + matrix.width as u64
}

/// Primes such that an entry of Y*A*U that vanishes modulo all of them is zero. `None` if exact
/// numbers would cost less, which decides no verdict. Y and U hold integers, and an entry of the
/// product is a sum of at most `length^2` products.
pub fn sufficient_primes(
    [y, a, u]: [&Matrix; 3],
    length: u64,
    products: u64,
    meter: &Meter,
) -> Result<Option<Vec<u64>>, Error> {
    let bits =
        |matrix: &Matrix| matrix.numbers.iter().map(Number::numerator_bits).max().unwrap_or(0);
    let denominators: BTreeSet<_> =
        a.numbers.iter().filter(|x| !x.is_integer()).map(|x| x.parts().1).collect();
    // Times the product of all denominators, an entry is an integer below 2^height in size.
    let height = 2 * u64::from(length.ilog2() + 1)
        + bits(y)
        + bits(a)
        + bits(u)
        + denominators.iter().map(BigInt::bits).sum::<u64>();

    // Below this, sums of `length` products fit in 64 bits.
    let largest = (u64::MAX / length).isqrt();
    let count = height / u64::from(largest.ilog2() - 1) + 1;
    let for_each_prime = price::PRIME
        + [y, a, u].map(price_of_residues).iter().sum::<u64>()
        + 4 * denominators.len() as u64;
    let mean = |matrix: &Matrix| matrix.words() / matrix.numbers.len().max(1) as u64;
    let exact_product =
        price::product(mean(y) + mean(a), mean(u)) * if denominators.is_empty() { 2 } else { 8 };
    if count.saturating_mul(for_each_prime.saturating_add(products))
        > products.saturating_mul(exact_product)
    {
        return Ok(None);
    }

    let (mut primes, mut covered) = (Vec::new(), 0);
    for prime in (2..largest).rev().filter(|candidate| is_prime(*candidate)) {
        meter.spend(
            1,
            price::PRIME
                + denominators.iter().map(|x| price::product(x.bits() / 16, 1)).sum::<u64>(),
        )?;
        if denominators.iter().all(|denominator| denominator % prime != BigInt::ZERO) {
            primes.push(prime);
            covered += u64::from(prime.ilog2());
        }
        if covered >= height {
            return Ok(Some(primes));
        }
    }
    Ok(None)
}
