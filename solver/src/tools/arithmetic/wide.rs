//! GF(p) for any p below 2^63, in 64-bit words.

use super::FiniteField;
use super::divisor::inverse;

#[derive(Clone, Copy)]
pub struct Wide {
    prime: u64,
}

impl Wide {
    pub fn new(prime: u64) -> Self {
        Self { prime }
    }
}

impl FiniteField for Wide {
    type Element = u64;
    /// Its high word stays below the prime.
    type Sum = u128;

    fn characteristic(&self) -> u64 {
        self.prime
    }

    fn order(&self) -> u64 {
        self.prime
    }

    fn element(&self, number: u64) -> u64 {
        number
    }

    #[inline(always)]
    fn add(&self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline(always)]
    fn negate(&self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.prime - a }
    }

    #[inline(always)]
    fn multiply(&self, a: u64, b: u64) -> u64 {
        self.settle(u128::from(a) * u128::from(b))
    }

    #[inline(always)]
    fn accumulate(&self, sum: u128, a: u64, b: u64) -> u128 {
        let total = sum + u128::from(a) * u128::from(b);
        let high = (total >> 64) as u64;
        u128::from(high.min(high.wrapping_sub(self.prime))) << 64 | u128::from(total as u64)
    }

    #[inline(always)]
    fn settle(&self, sum: u128) -> u64 {
        (sum % u128::from(self.prime)) as u64
    }

    /// The overflows of a sum are counted, which is cheaper than keeping it small.
    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut overflows) = (0u128, 0u64);
        let mut add = |products: u128| {
            let (next, overflow) = sum.overflowing_add(products);
            (sum, overflows) = (next, overflows + u64::from(overflow));
        };
        let product = |(a, b): (&u64, &u64)| u128::from(*a) * u128::from(*b);
        let length = a.len().min(b.len());
        let (a, b) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
        a.0.iter().zip(b.0).for_each(|(a, b)| add(a.iter().zip(b).map(product).sum()));
        add(a.1.iter().zip(b.1).map(product).sum());
        let high = self.settle(u128::from(overflows) << 64 | sum >> 64);
        self.settle(u128::from(high) << 64 | u128::from(sum as u64))
    }

    /// Shoup's product, as for `Medium`.
    fn subtract_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        let factor = self.negate(factor);
        let quotient = ((u128::from(factor) << 64) / u128::from(self.prime)) as u64;
        for (target, &source) in target.iter_mut().zip(source) {
            let estimate = ((u128::from(source) * u128::from(quotient)) >> 64) as u64;
            let product =
                source.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(self.prime));
            *target = self.add(*target, self.add(product, 0));
        }
    }

    fn invert(&self, a: u64) -> u64 {
        inverse(a, self.prime)
    }
}
