//! Spec 9: the meter, which keeps a small file from buying huge work.

use crate::limits::{Limit, Limits};
use crate::number::Number;
use crate::{Error, price};
use num_bigint::BigInt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Holds one file to the limits. Threads may share it. All counts saturate.
pub struct Meter {
    pub limits: Limits,
    work: AtomicU64,
    memory: AtomicU64,
    /// For each limit, the most that was asked of it.
    peaks: [AtomicU64; 8],
}

impl Meter {
    pub fn new(limits: &Limits, file_bytes: usize) -> Self {
        let limits = limits.for_file(file_bytes);
        Self { limits, work: 0.into(), memory: 0.into(), peaks: Default::default() }
    }

    #[inline]
    pub fn allow(&self, limit: Limit, amount: u64) -> Result<(), Error> {
        if amount > self.peak(limit) {
            self.peaks[limit as usize].fetch_max(amount, Relaxed);
        }
        self.limits.allow(limit, amount)
    }

    pub fn peak(&self, limit: Limit) -> u64 {
        self.peaks[limit as usize].load(Relaxed)
    }

    /// The steps paid for so far.
    pub fn spent(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Pays for `count` operations of `steps` steps each, before they are done.
    pub fn spend(&self, count: usize, steps: u64) -> Result<(), Error> {
        self.allow(Limit::Work, add(&self.work, steps.saturating_mul(count as u64)))
    }

    /// Pays for `count` items of `bytes` bytes each that stay in memory to the end.
    pub fn keep(&self, count: usize, bytes: u64) -> Result<(), Error> {
        self.allow(Limit::Memory, add(&self.memory, bytes.saturating_mul(count as u64)))
    }

    /// Requires room for items that will be dropped again soon.
    pub fn fit(&self, count: usize, bytes: u64) -> Result<(), Error> {
        self.allow(Limit::Memory, bytes.saturating_mul(count as u64))
    }

    /// Holds a number to the limit on digits.
    #[inline]
    pub fn admit(&self, number: &Number) -> Result<(), Error> {
        match number {
            Number::Small(..) if self.limits.get(Limit::Digits) >= 19 => Ok(()),
            Number::Small(top, bottom) => {
                let digits = (top.unsigned_abs().max((*bottom).into()) | 1).ilog10() + 1;
                self.allow(Limit::Digits, digits.into())
            }
            Number::Big(parts) => {
                let longer = parts.0.magnitude().max(parts.1.magnitude());
                // 2^(bits - 1) <= longer < 2^bits, and 0.301029 < log10(2) < 0.30103.
                let least = longer.bits().saturating_sub(1) * 301_029 / 1_000_000 + 1;
                let (most, limit) =
                    (longer.bits() * 30_103 / 100_000 + 1, self.limits.get(Limit::Digits));
                if !(least..most).contains(&limit) {
                    return self.allow(Limit::Digits, most);
                }
                self.spend(1, price::power(limit))?;
                let is_within = longer < num_traits::Pow::pow(BigInt::from(10), limit).magnitude();
                self.allow(Limit::Digits, if is_within { limit } else { most })
            }
        }
    }

    /// `a + b`, paid for in advance and held to the limit on digits.
    #[inline]
    pub fn sum(&self, a: &Number, b: &Number) -> Result<Number, Error> {
        self.compute(a, b, Number::plus)
    }

    /// `a * b`, likewise.
    #[inline]
    pub fn product(&self, a: &Number, b: &Number) -> Result<Number, Error> {
        if let (Number::Small(1 | -1, 1), long) | (long, Number::Small(1 | -1, 1)) = (a, b) {
            return self
                .spend(usize::from(long.long_words() > 0), price::product(long.long_words(), 1))
                .map(|()| a.times(b));
        }
        self.compute(a, b, Number::times)
    }

    #[inline]
    fn compute(
        &self,
        a: &Number,
        b: &Number,
        operation: impl Fn(&Number, &Number) -> Number,
    ) -> Result<Number, Error> {
        if a.long_words() + b.long_words() > 0 {
            self.spend(1, a.price_with(b))?;
        }
        let result = operation(a, b);
        self.admit(&result).map(|()| result)
    }
}

/// Adds to a counter, and returns the new total.
fn add(counter: &AtomicU64, amount: u64) -> u64 {
    let plus = |total: u64| total.saturating_add(amount);
    let (Ok(before) | Err(before)) = counter.fetch_update(Relaxed, Relaxed, |n| Some(plus(n)));
    plus(before)
}
