//! Modulo a prime: sparse vectors times a sparse matrix, with each sum reduced only once.

use super::matrix::Matrix;
use crate::numbers::Number;
use crate::{Host, Result, Work, require};
use std::borrow::Borrow;

/// A word that holds a residue. Short ones let the compiler work on many at once.
pub trait Word: Copy + Default + PartialEq + Sync + TryFrom<u64> {
    type Sum: Copy + Default + Into<u128>;
    fn add_product(sum: Self::Sum, x: Self, y: Self, prime: u64) -> Self::Sum;
    fn cut(residue: u64) -> Self {
        Self::try_from(residue).ok().expect("the word holds every residue")
    }
}

/// It is chosen only where the sums stay below 2^32, so nothing wraps.
impl Word for u16 {
    type Sum = u32;
    fn add_product(sum: u32, x: u16, y: u16, _: u64) -> u32 {
        sum.wrapping_add(u32::from(x) * u32::from(y))
    }
}

/// It is chosen only where the sums stay below 2^64.
impl Word for u32 {
    type Sum = u64;
    fn add_product(sum: u64, x: u32, y: u32, _: u64) -> u64 {
        sum.wrapping_add(u64::from(x) * u64::from(y))
    }
}

/// A product is below `prime * 2^63`. A sum is kept below `prime * 2^64`, which is below 2^127.
impl Word for u64 {
    type Sum = u128;
    fn add_product(sum: u128, x: u64, y: u64, prime: u64) -> u128 {
        let sum = sum.wrapping_add(u128::from(x) * u128::from(y));
        let high = (sum >> 64) as u64;
        u128::from(high.min(high.wrapping_sub(prime))) << 64 | u128::from(sum as u64)
    }
}

/// Calls a function with the shortest `Word` in which no sum of `$products` products of two residues
/// overflows. Such a sum is below `$products * $prime^2`.
macro_rules! in_words {
    ($prime:expr, $products:expr, $function:ident $arguments:tt) => {
        match $prime.checked_mul($prime).and_then(|square| square.checked_mul($products)) {
            Some(..=0xffff_ffff) => $function::<u16> $arguments,
            Some(_) => $function::<u32> $arguments,
            None => $function::<u64> $arguments,
        }
    };
}
pub(super) use in_words;

/// The last part of rule 4.5: the prime must divide no denominator. `long` is for the host alone.
pub fn residues<W: Word>(
    numbers: impl ExactSizeIterator<Item = impl Borrow<Number>>,
    long: &[Number],
    prime: u64,
    host: &dyn Host,
) -> Result<Vec<W>> {
    host.allow(Work::Residues(numbers.len(), long))?;
    let (mut residues, mut powers) = (Vec::with_capacity(numbers.len()), vec![1]);
    for number in numbers {
        let residue = number.borrow().residue_among(prime, &mut powers);
        require!("4.5", residue.is_some(), "the modulus {prime} divides a denominator");
        residues.extend(residue.map(W::cut));
    }
    Ok(residues)
}

/// A vector of sums of products. It is zero between uses, and a use costs only what it touches.
#[derive(Clone)]
pub struct Sums<'a, W: Word> {
    sums: Vec<W::Sum>,
    prime: u64,
    host: &'a dyn Host,
    /// The start and the length of each stretch that was added to, until they cover too much.
    touched: Vec<(usize, usize)>,
    covered: usize,
}

impl<'a, W: Word> Sums<'a, W> {
    pub fn new(length: usize, prime: u64, host: &'a dyn Host) -> Result<Self> {
        host.allow(Work::Reductions(length / 8))?;
        Ok(Self { sums: vec![W::Sum::default(); length], prime, host, touched: vec![], covered: 0 })
    }

    /// Adds `factor * values` from `start` on.
    #[inline(always)]
    pub fn add(&mut self, start: usize, factor: W, values: &[W]) {
        if self.covered < self.sums.len() {
            self.touched.push((start, values.len()));
            self.covered += values.len();
        }
        let prime = self.prime;
        for (sum, value) in self.sums[start..][..values.len()].iter_mut().zip(values) {
            *sum = W::add_product(*sum, factor, *value, prime);
        }
    }

    /// Adds `vector * matrix`.
    pub fn add_product(&mut self, vector: &[(usize, W)], matrix: &Matrix<W>) -> Result<()> {
        let count: u64 = vector.iter().map(|(row, _)| matrix.count(*row) as u64).sum();
        let runs = vector.iter().map(|(row, _)| matrix.runs(*row).len() as u64 + 1).sum();
        self.host.allow(Work::Products(count * size_of::<W>().div_ceil(4) as u64, runs))?;
        vectorized(
            #[inline(always)]
            || {
                for &(row, factor) in vector {
                    for (start, values) in matrix.runs(row) {
                        self.add(start, factor, values);
                    }
                }
            },
        );
        Ok(())
    }

    /// The residues that are not zero, with their places, in order. Resets all sums to zero.
    pub fn take(&mut self) -> Result<Vec<(usize, W)>> {
        if self.covered >= self.sums.len() {
            (self.touched, self.covered) = (vec![(0, self.sums.len())], self.sums.len());
        }
        self.host.allow(Work::Reductions(self.covered + 4 * self.touched.len()))?;
        self.touched.sort_unstable();
        self.covered = 0;
        let mut residues = Vec::new();
        for (start, length) in self.touched.drain(..) {
            for (place, sum) in (start..).zip(&mut self.sums[start..][..length]) {
                let sum: u128 = std::mem::take(sum).into();
                let residue = match u64::try_from(sum) {
                    Ok(0) => continue,
                    Ok(short) => short % self.prime,
                    Err(_) => (sum % u128::from(self.prime)) as u64,
                };
                residues.extend((residue != 0).then(|| (place, W::cut(residue))));
            }
        }
        Ok(residues)
    }
}

/// The loop is compiled for each kind of processor, and the best is run. Only a closure that is
/// known to be called once is compiled in that way.
fn vectorized(job: impl FnOnce()) {
    pulp::Arch::new().dispatch(job);
}

/// Adds these rows of L*R to the sums. If there are several, R is taken in strips of 64 rows, which
/// stay in the cache. That changes only the order of the additions.
pub fn add_rows<W: Word>(
    sums: &mut [Sums<W>],
    first: usize,
    [l, r]: [&Matrix<W>; 2],
) -> Result<()> {
    let strip = if sums.len() > 1 { 64 } else { usize::MAX };
    let vector = |row| l.entries(row).map(|(k, factor)| (k, *factor)).collect::<Vec<_>>();
    let (vectors, mut pieces): (Vec<_>, _) =
        ((first..first + sums.len()).map(vector).collect(), vec![]);
    for (k, vector) in vectors.iter().enumerate() {
        pieces.extend(vector.chunk_by(|a, b| a.0 / strip == b.0 / strip).map(|piece| (k, piece)));
    }
    pieces.sort_by_key(|(_, piece)| piece[0].0 / strip);
    pieces.into_iter().try_for_each(|(k, piece)| sums[k].add_product(piece, r))
}
