//! Spec 9: the meter, which keeps a small file from buying huge work.

use crate::limits::{Limit, Limits};
use crate::{Error, price};
use ncrank_kernel::numbers::Number;
use ncrank_kernel::numbers::words;
use ncrank_kernel::statement::Node;
use ncrank_kernel::{Host, Work};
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

    /// The limit that has stopped the work, if one has.
    pub fn exceeded(&self) -> Option<Limit> {
        Limit::ALL.into_iter().find(|limit| self.peak(*limit) > self.limits.get(*limit))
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

    /// The sum or the product of two numbers, paid for in advance and held to the limit on digits.
    #[inline]
    pub fn compute(
        &self,
        a: &Number,
        operation: fn(&Number, &Number) -> Number,
        b: &Number,
    ) -> Result<Number, Error> {
        if a.long_words() + b.long_words() > 0 {
            self.spend(1, price::operation(a, b))?;
        }
        let result = operation(a, b);
        self.admit(&result).map(|()| result)
    }

    /// Holds the work to every limit but that on steps, and returns the steps that are to be paid.
    #[inline]
    pub fn steps_for(&self, work: Work) -> Result<u64, Error> {
        use price::*;
        let (count, steps, bytes) = match work {
            Work::Order(order) => return self.allow(Limit::Size, order).map(|()| 0),
            Work::Sorts(count, length) => (count, length as u64 * SORT, 0),
            Work::List(count) => (count, 0, SORT_BYTES),
            Work::Node(operands, c) => (operands, OPERAND, OPERAND_BYTES + 8 * c.long_words()),
            Work::Terms(count, c) => {
                (self.admit(c).map(|()| count)?, TERM, TERM_BYTES + 8 * c.long_words())
            }
            Work::Lines(count) => (1, count.saturating_mul(LINE), count.saturating_mul(LINE_BYTES)),

            Work::Operation(a, b) => (1, operation(a, b), 0),
            Work::Residues(count, long) => {
                (1, long.iter().map(residue).sum::<u64>() + count as u64, 0)
            }
            Work::Products(count, runs) => (1, count + runs * RUN + VECTOR, 0),
            Work::Reductions(count) => (count, REDUCTION, 0),
            Work::Monomial { scalars, among, held } => {
                (self.fit(8, held).map(|()| 1)?, monomial(scalars, among), 0)
            }
            Work::Formula(node) => {
                let length = match node {
                    Node::Number(c) | Node::Scale(c) => {
                        self.admit(c).map(|()| c.long_words())? as usize
                    }
                    Node::Shape(shape) => shape.rows.len() + shape.cols.len(),
                    _ => node.operands(),
                };
                (length.saturating_add(FORMULA_PARTS), OPERAND, OPERAND_BYTES)
            }
            Work::Entries(height, width) => (height.saturating_mul(width), LINE, ENTRY_BYTES),
            Work::Gcd(a, b) => (1, gcd(words(a), words(b)).saturating_add(LONG_NUMBER), 0),
            Work::Prime(words) => (1, PRIME + EXACT_ENTRY * words, 0),
        };
        if bytes > 0 {
            self.keep(count, bytes)?;
        }
        Ok(steps.saturating_mul(count as u64))
    }
}

impl Host for Meter {
    fn allow(&self, work: Work) -> Result<(), Error> {
        self.spend(1, self.steps_for(work)?)
    }
}

/// Adds to a counter, and returns the new total.
fn add(counter: &AtomicU64, amount: u64) -> u64 {
    let plus = |total: u64| total.saturating_add(amount);
    let (Ok(before) | Err(before)) = counter.fetch_update(Relaxed, Relaxed, |n| Some(plus(n)));
    plus(before)
}
