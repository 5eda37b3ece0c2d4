//! GF(p) for p below 2^13, in 16-bit words.

use super::FiniteField;
use super::divisor::{Divisor, inverse};
use super::kernel::Kernel;

#[derive(Clone, Copy)]
pub struct Narrow {
    prime: u16,
    divisor: Divisor,
    kernel: Kernel,
}

impl Narrow {
    /// With this bound, `DEPTH` products of balanced residues add up within 32 bits.
    pub const LARGEST_PRIME: u64 = 8191;

    pub fn new(prime: u64) -> Option<Self> {
        let field =
            Self { prime: prime as u16, divisor: Divisor::new(prime), kernel: Kernel::best() };
        (prime <= Self::LARGEST_PRIME).then_some(field)
    }

    #[cfg(test)]
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }
}

impl FiniteField for Narrow {
    type Element = u16;
    type Sum = u64;

    fn characteristic(&self) -> u64 {
        self.prime.into()
    }

    fn order(&self) -> u64 {
        self.prime.into()
    }

    fn element(&self, number: u64) -> u16 {
        number as u16
    }

    #[inline(always)]
    fn add(&self, a: u16, b: u16) -> u16 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline(always)]
    fn negate(&self, a: u16) -> u16 {
        if a == 0 { 0 } else { self.prime - a }
    }

    #[inline(always)]
    fn multiply(&self, a: u16, b: u16) -> u16 {
        self.settle(u64::from(a) * u64::from(b))
    }

    fn invert(&self, a: u16) -> u16 {
        inverse(a.into(), self.order()) as u16
    }

    #[inline(always)]
    fn accumulate(&self, sum: u64, a: u16, b: u16) -> u64 {
        sum + u64::from(a) * u64::from(b)
    }

    #[inline(always)]
    fn settle(&self, sum: u64) -> u16 {
        self.divisor.reduce(sum) as u16
    }

    #[inline(always)]
    fn vectorize(&self, body: impl FnOnce(&Self)) {
        let field = *self;
        self.kernel.vectorize(
            #[inline(always)]
            move || body(&field),
        );
    }

    fn subtract_multiple(&self, target: &mut [u16], factor: u16, source: &[u16]) {
        // Shoup's product: with the factor's quotient known, 16-bit operations are enough.
        let (field, factor) = (*self, self.negate(factor));
        let quotient = ((u32::from(factor) << 16) / u32::from(self.prime)) as u16;
        self.kernel.vectorize(
            #[inline(always)]
            move || {
                for (target, &source) in target.iter_mut().zip(source) {
                    let estimate = ((u32::from(source) * u32::from(quotient)) >> 16) as u16;
                    let excess = estimate.wrapping_mul(field.prime);
                    let product = field.add(source.wrapping_mul(factor).wrapping_sub(excess), 0);
                    *target = field.add(*target, product);
                }
            },
        );
    }

    fn subtract_product(&self, c: &mut [&mut [u16]], a: &[&[u16]], b: &[&[u16]]) {
        self.kernel.narrow_product(self.prime, c, a, b);
    }
}
