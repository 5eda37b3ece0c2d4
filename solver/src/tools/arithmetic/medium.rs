//! GF(p) for p below 2^31, in 32-bit words.

use super::FiniteField;
use super::divisor::{Divisor, inverse};
use super::kernel::Kernel;

#[derive(Clone, Copy)]
pub struct Medium {
    prime: u32,
    divisor: Divisor,
    /// The largest multiple of the prime below 2^63.
    excess: u64,
    kernel: Kernel,
}

impl Medium {
    pub fn new(prime: u64) -> Option<Self> {
        let (divisor, excess) = (Divisor::new(prime), (1 << 63) / prime * prime);
        (prime < 1 << 31).then(|| Self {
            prime: prime as u32,
            divisor,
            excess,
            kernel: Kernel::best(),
        })
    }

    #[cfg(test)]
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }
}

impl FiniteField for Medium {
    type Element = u32;
    /// It stays below 2^63.
    type Sum = u64;

    fn characteristic(&self) -> u64 {
        self.prime.into()
    }

    fn order(&self) -> u64 {
        self.prime.into()
    }

    fn element(&self, number: u64) -> u32 {
        number as u32
    }

    #[inline(always)]
    fn add(&self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline(always)]
    fn negate(&self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.prime - a }
    }

    #[inline(always)]
    fn multiply(&self, a: u32, b: u32) -> u32 {
        self.settle(u64::from(a) * u64::from(b))
    }

    fn invert(&self, a: u32) -> u32 {
        inverse(a.into(), self.order()) as u32
    }

    #[inline(always)]
    fn accumulate(&self, sum: u64, a: u32, b: u32) -> u64 {
        let total = sum + u64::from(a) * u64::from(b);
        total - (self.excess & (total as i64 >> 63) as u64)
    }

    #[inline(always)]
    fn settle(&self, sum: u64) -> u32 {
        self.divisor.reduce(sum) as u32
    }

    #[inline(always)]
    fn vectorize(&self, body: impl FnOnce(&Self)) {
        let field = *self;
        self.kernel.vectorize(
            #[inline(always)]
            move || body(&field),
        );
    }

    fn subtract_multiple(&self, target: &mut [u32], factor: u32, source: &[u32]) {
        // Shoup's product: one division for the factor replaces one for each entry.
        let factor = self.negate(factor);
        let quotient = ((u64::from(factor) << 32) / self.order()) as u32;
        self.vectorize(
            #[inline(always)]
            |field| {
                for (target, &source) in target.iter_mut().zip(source) {
                    let estimate = ((u64::from(source) * u64::from(quotient)) >> 32) as u32;
                    let product = source
                        .wrapping_mul(factor)
                        .wrapping_sub(estimate.wrapping_mul(field.prime));
                    *target = field.add(*target, field.add(product, 0));
                }
            },
        );
    }

    fn subtract_product(&self, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
        self.kernel.medium_product(self.prime, c, a, b);
    }
}
