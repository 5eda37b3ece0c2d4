//! Arithmetic modulo a prime: a vector times a matrix, with each sum reduced only once.

use ncrank_certs::Error;
use ncrank_certs::internal::{Meter, Rows, price};
use num_traits::{FromPrimitive, Zero};

/// A word that holds a residue. Short words are chosen only so that the compiler can work on
/// many at once.
pub trait Word: Copy + Send + Sync + Zero + FromPrimitive {
    type Sum: Copy + Zero + Into<u64>;
    const PRICE: u64 = price::NARROW_PRODUCT;
    fn cut(residue: u64) -> Self {
        Self::from_u64(residue).expect("the word holds every residue")
    }
    fn add_product(sum: Self::Sum, x: Self, y: Self, prime: u64) -> Self::Sum;
}

/// Runs `$body` with `$word` as the shortest `Word` in which no sum of `$products` products of
/// two residues overflows. Such a sum is below `$products * $prime^2`.
macro_rules! with_word {
    ($prime:expr, $products:expr, |$word:ident| $body:expr) => {
        match $prime.checked_mul($prime).and_then(|square| square.checked_mul($products.max(1))) {
            Some(..=0xffff_ffff) => {
                type $word = u16;
                $body
            }
            Some(_) => {
                type $word = u32;
                $body
            }
            None => {
                type $word = u64;
                $body
            }
        }
    };
}
pub(crate) use with_word;

/// `with_word` chooses this only where the sums stay below 2^32, so nothing wraps.
impl Word for u16 {
    type Sum = u32;
    fn add_product(sum: u32, x: u16, y: u16, _: u64) -> u32 {
        sum.wrapping_add(u32::from(x) * u32::from(y))
    }
}

/// `with_word` chooses this only where the sums stay below 2^64, so nothing wraps.
impl Word for u32 {
    type Sum = u64;
    fn add_product(sum: u64, x: u32, y: u32, _: u64) -> u64 {
        sum.wrapping_add(u64::from(x) * u64::from(y))
    }
}

/// Every sum is reduced at once. All three numbers are below 2^63, so 128 bits are enough.
impl Word for u64 {
    type Sum = u64;
    const PRICE: u64 = price::WIDE_PRODUCT;
    fn add_product(sum: u64, x: u64, y: u64, prime: u64) -> u64 {
        ((u128::from(sum) + u128::from(x) * u128::from(y)) % u128::from(prime)) as u64
    }
}

/// A vector of sums of products. It is zero between uses, and a use costs only what it touches.
pub struct Sums<'a, W: Word> {
    sums: Vec<W::Sum>,
    prime: u64,
    meter: &'a Meter,
    /// The start and the length of each stretch that was added to, until there are too many.
    touched: Vec<(usize, usize)>,
    touched_length: usize,
}

impl<'a, W: Word> Sums<'a, W> {
    pub fn new(length: usize, prime: u64, meter: &'a Meter) -> Self {
        Self {
            sums: vec![Zero::zero(); length],
            prime,
            meter,
            touched: Vec::new(),
            touched_length: 0,
        }
    }

    /// Adds `factor * values` from `start` on. The caller has paid for it.
    #[inline(always)]
    fn add(&mut self, start: usize, factor: W, values: &[W]) {
        if self.touched_length < self.sums.len() {
            self.touched.push((start, values.len()));
            self.touched_length += values.len();
        }
        add_multiple(&mut self.sums[start..][..values.len()], factor, values, self.prime);
    }

    /// The same for a single value.
    #[inline(always)]
    pub fn add_one(&mut self, place: usize, factor: W, value: W) {
        if self.touched_length < self.sums.len() {
            self.touched.push((place, 1));
            self.touched_length += 1;
        }
        self.sums[place] = W::add_product(self.sums[place], factor, value, self.prime);
    }

    /// Adds `vector * matrix`.
    pub fn add_product(
        &mut self,
        vector: impl Iterator<Item = (usize, W)> + Clone,
        matrix: &Rows<W>,
    ) -> Result<(), Error> {
        let price = |row| {
            matrix.count(row) as u64 * W::PRICE + (matrix.runs(row).len() as u64 + 1) * price::RUN
        };
        self.meter.spend(
            1,
            vector.clone().map(|(row, _)| price(row)).fold(price::VECTOR, u64::saturating_add),
        )?;
        // The same loop is compiled for each kind of processor, and the best one is run.
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (row, factor) in vector {
                    for (start, values) in matrix.runs(row) {
                        self.add(start, factor, values);
                    }
                }
            },
        );
        Ok(())
    }

    /// The residues that are not zero, with their places, in order. Resets all sums to zero.
    pub fn take(&mut self) -> Result<Vec<(usize, W)>, Error> {
        if self.touched_length >= self.sums.len() {
            (self.touched, self.touched_length) = (vec![(0, self.sums.len())], self.sums.len());
        }
        self.meter.spend(self.touched_length + 4 * self.touched.len(), price::REDUCTION)?;
        self.touched.sort_unstable();
        self.touched_length = 0;
        let places = self.touched.drain(..).flat_map(|(start, length)| start..start + length);
        let residue = |place: usize| {
            let sum: u64 = std::mem::replace(&mut self.sums[place], Zero::zero()).into();
            (sum != 0 && !sum.is_multiple_of(self.prime)).then(|| (place, W::cut(sum % self.prime)))
        };
        Ok(places.filter_map(residue).collect())
    }
}

/// Blocks of a known length get the best vector code.
#[inline(always)]
fn add_multiple<W: Word>(sums: &mut [W::Sum], factor: W, values: &[W], prime: u64) {
    let ((blocks, rest), values) = (sums.as_chunks_mut::<16>(), values.as_chunks::<16>());
    for (sums, values) in blocks.iter_mut().zip(values.0) {
        *sums = std::array::from_fn(|i| W::add_product(sums[i], factor, values[i], prime));
    }
    for (sum, value) in rest.iter_mut().zip(values.1) {
        *sum = W::add_product(*sum, factor, *value, prime);
    }
}
