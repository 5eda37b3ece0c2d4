//! What the kernel is given to work with: a meter, threads, and a choice of arithmetic.

use ncrank_certs::internal::{Matrix, Meter, Number, price};
use ncrank_kernel::{Host, Result, Work};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::{cell::Cell, sync::OnceLock, thread};

/// Fewer jobs of the kernel are not worth a thread.
const FEWEST_SHARED: usize = 9;

/// A thread pays once it owes so many steps. Paying for each would keep all waiting for the meter.
const LARGEST_DEBT: u64 = 1 << 16;

thread_local! {
    static DEBT: Cell<u64> = const { Cell::new(0) };
}

pub struct Machine<'a> {
    meter: &'a Meter,
    /// Whether the threads are taken, by work of which this is a part.
    is_busy: AtomicBool,
}

impl<'a> Machine<'a> {
    pub fn new(meter: &'a Meter) -> Self {
        Self { meter, is_busy: false.into() }
    }

    /// Pays what this thread owes. A verdict counts only once that has succeeded.
    pub fn settle(&self) -> Result<()> {
        self.meter.spend(1, DEBT.take())
    }
}

impl Host for Machine<'_> {
    fn allow(&self, work: Work) -> Result<()> {
        DEBT.set(DEBT.get().saturating_add(self.meter.steps_for(work)?));
        if DEBT.get() < LARGEST_DEBT { Ok(()) } else { self.settle() }
    }

    fn share(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        if count >= FEWEST_SHARED && !self.is_busy.swap(true, Relaxed) {
            // The meter keeps the sum, so a failure here shows again at the next payment.
            map(count, |index| (job(index), self.settle()));
            self.is_busy.store(false, Relaxed);
        }
    }

    fn prefers_primes(&self, primes: u64, all @ [y, a, u]: [&Matrix<Number>; 3]) -> bool {
        let entries = (0..y.height()).flat_map(|row| y.entries(row));
        let first: u64 = entries.map(|(i, _)| a.count(i) as u64).sum();
        let between = first.min(y.height() as u64 * a.width() as u64);
        let products = first + between.saturating_mul(u.values().len() as u64) / u.height() as u64;
        let residues: u64 = all.iter().flat_map(|m| m.values()).map(price::residue).sum();
        let length =
            |m: &Matrix<Number>| m.values().iter().map(|x| x.long_words().max(1)).sum::<u64>();
        let [y, a_length, u] = all.map(|m| length(m) / m.values().len().max(1) as u64);
        let exact = price::product(y + a_length, u)
            * if a.values().iter().all(Number::is_integer) { 2 } else { 8 };
        primes.saturating_mul(products + price::PRIME + residues) <= products.saturating_mul(exact)
    }
}

/// The results of `job` for each index below `count`. Where no thread can be started, the caller works alone.
pub fn map<Output: Send + Sync>(count: usize, job: impl Fn(usize) -> Output + Sync) -> Vec<Output> {
    let (next, results) =
        (AtomicUsize::new(0), Vec::from_iter((0..count).map(|_| OnceLock::new())));
    let indices =
        || std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|k| *k < count);
    let worker = || indices().for_each(|index| _ = results[index].set(job(index)));
    let threads = thread::available_parallelism().map_or(1, |cores| cores.get().min(16).min(count));
    thread::scope(|scope| {
        (1..threads).for_each(|_| _ = thread::Builder::new().spawn_scoped(scope, worker));
        worker();
    });
    results.into_iter().flat_map(OnceLock::into_inner).collect()
}
