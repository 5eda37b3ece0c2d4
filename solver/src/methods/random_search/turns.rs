//! Random witnesses and witnesses of small support take turns, by counted work. So neither costs
//! much more than the better one, and the result depends on no clock.

use super::climb::Climb;
use super::{RandomSearch, Start};
use crate::error::{Error, Result};
use crate::methods::best_point::Point;
use crate::tools::progress::Monitor;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A search that ends within so much work, about a millisecond, needs no rival.
const FIRST_TURN: u64 = 1 << 20;
/// The climb ends when so small a share of the terms is left at zero.
const LEAST_PROMISE: f64 = 0.25;

struct Rival<'a> {
    climb: Climb<'a>,
    /// For each step of the random search, the climb earns so many.
    share: f64,
    earned: u64,
    spent: u64,
    /// A round is stopped when it costs so much more than all that was earned.
    overdraft: u64,
    result: Result<Option<Point>>,
}

impl RandomSearch<'_> {
    /// The random search runs through. Whenever it has spent enough, the climb gets a round.
    pub(super) fn take_turns(&self) -> Result<Start> {
        let terms = self.pencil.terms.count() as u64;
        let climb = Climb::new(self, self.random.for_job(usize::MAX - 1));
        let share = if self.can_be_sparse() { 1.0 } else { 0.0 };
        let rival = Mutex::new(Rival {
            climb,
            share,
            earned: 0,
            spent: FIRST_TURN.max(100 * terms),
            overdraft: 2000 * terms,
            result: Ok(None),
        });
        let watcher =
            |work: u64| rival.lock().expect("no panic is caught").earn(work, self.monitor);
        let monitor = self.monitor.watched(&watcher);
        let own =
            RandomSearch { monitor: &monitor, random: self.random.clone(), ..*self }.at_random();
        match rival.into_inner().expect("no panic is caught").result? {
            Some(point) => Ok(Start { point, commutative_rank: None }),
            None => own,
        }
    }

    /// Whether T can be sparse with one of its variables not zero.
    fn can_be_sparse(&self) -> bool {
        let mut counts = vec![0; self.pencil.variables + 1];
        self.pencil.terms.variable.iter().for_each(|variable| counts[variable as usize] += 1);
        let fewest = counts[1..].iter().min().filter(|_| self.pencil.variables > 1);
        fewest.is_some_and(|fewest| self.pencil.is_sparse_with(counts[0] + fewest))
    }
}

impl Rival<'_> {
    /// Returns whether the random search is to go on.
    fn earn(&mut self, work: u64, monitor: &Monitor) -> bool {
        self.earned = self.earned.saturating_add((work as f64 * self.share) as u64);
        while self.earned > self.spent && matches!(self.result, Ok(None)) {
            let (spent, most) = (AtomicU64::new(0), self.earned.saturating_add(self.overdraft));
            let watcher = |work: u64| spent.fetch_add(work, Relaxed).saturating_add(work) <= most;
            let result = self.climb.round(&monitor.watched(&watcher).quiet());
            let (spent, promise) = (spent.into_inner(), self.climb.promise());
            (self.spent, self.share) = (self.spent.saturating_add(spent), promise);
            match result {
                Err(Error::Stopped { .. }) if spent > most => {}
                Err(Error::TooLarge(_)) => self.spent = u64::MAX,
                result if promise < LEAST_PROMISE => (self.spent, self.result) = (u64::MAX, result),
                result => self.result = result,
            }
        }
        matches!(self.result, Ok(None))
    }
}
