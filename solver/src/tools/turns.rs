//! Lets several searches take turns by counted work. So together they cost little more than the
//! best of them, and the winner depends neither on a timer nor on the number of threads.
//!
//! A search is an `async` function, which can pause wherever it reports its work. No runtime is
//! involved: this file alone resumes it.

use super::progress::Monitor;
use super::tuning::{HANDICAP, SHORTEST_TURN, TURNS_TO_DOUBLE};
use crate::error::Result;
use rayon::prelude::*;
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};

/// In steps of about a nanosecond.
#[derive(Default)]
pub struct Clock {
    spent: AtomicU64,
    turn_ends: AtomicU64,
    /// How far the search has come, by a measure that its team shares.
    reached: AtomicU64,
}

impl Clock {
    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn reach(&self, measure: usize) {
        self.reached.store(measure as u64, Relaxed);
    }

    /// Pauses if this work goes beyond the turn.
    pub async fn spend(&self, work: u64) {
        self.spent.store(self.spent().saturating_add(work), Relaxed);
        let mut must_pause = self.spent() > self.turn_ends.load(Relaxed);
        let once = |_: &mut Context| match std::mem::take(&mut must_pause) {
            true => Poll::Pending,
            false => Poll::Ready(()),
        };
        std::future::poll_fn(once).await;
    }
}

/// Runs a search to its end, without giving way to any other.
pub fn finish<T>(search: impl Future<Output = T>) -> T {
    let mut search = pin!(search);
    loop {
        if let Poll::Ready(result) = search.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

/// A search that gives up returns `None`.
pub struct Rival<'a, T> {
    search: Pin<Box<dyn Future<Output = Result<Option<T>>> + Send + 'a>>,
    monitor: Monitor,
    team: usize,
    /// It joins once the others have done so much.
    delay: u64,
}

impl<'a, T> Rival<'a, T> {
    pub fn new<S>(
        monitor: &Monitor,
        team: usize,
        delay: u64,
        search: impl FnOnce(Monitor) -> S,
    ) -> Self
    where
        S: Future<Output = Result<Option<T>>> + Send + 'a,
    {
        let monitor = monitor.with_new_clock();
        Self { search: Box::pin(search(monitor.clone())), monitor, team, delay }
    }

    /// `None` until it has done enough to be judged.
    fn pace(&self) -> Option<f64> {
        let (clock, warm_up) = (&self.monitor.clock, self.delay.max(SHORTEST_TURN));
        let pace = (clock.reached.load(Relaxed) + 1) as f64 / clock.spent() as f64;
        (clock.spent() > warm_up).then_some(pace)
    }

    fn is_due(&self) -> bool {
        self.monitor.clock.spent() < self.monitor.clock.turn_ends.load(Relaxed)
    }

    fn resume(&mut self) -> Poll<Result<Option<T>>> {
        let mut context = Context::from_waker(Waker::noop());
        if self.is_due() { self.search.as_mut().poll(&mut context) } else { Poll::Pending }
    }
}

/// The result of the first to finish. `None` if all give up, or if each has done the `most` work.
pub async fn race<T: Send>(
    mut rivals: Vec<Rival<'_, T>>,
    most: u64,
    monitor: &Monitor,
) -> Result<Option<T>> {
    let mut horizon = 0u64;
    while !rivals.is_empty() && horizon < most {
        horizon = horizon.saturating_add(SHORTEST_TURN.max(horizon / TURNS_TO_DOUBLE));
        for rival in &rivals {
            let mut team = rivals.iter().filter(|other| other.team == rival.team);
            let is_behind = rival.pace().is_some() && team.any(|other| other.pace() > rival.pace());
            let allowed =
                horizon.saturating_sub(rival.delay) / if is_behind { HANDICAP } else { 1 };
            rival.monitor.clock.turn_ends.store(allowed, Relaxed);
        }
        let total = |rivals: &[Rival<T>]| {
            rivals.iter().map(|rival| rival.monitor.clock.spent()).fold(0, u64::saturating_add)
        };
        let before = total(&rivals);
        let outcomes: Vec<_> = match rivals.iter().filter(|rival| rival.is_due()).count() {
            0 | 1 => rivals.iter_mut().map(Rival::resume).collect(),
            _ => rivals.par_iter_mut().map(Rival::resume).collect(),
        };
        let work = total(&rivals) - before;
        let mut is_running = outcomes.iter().map(Poll::is_pending);
        rivals.retain(|_| is_running.next() == Some(true));
        for outcome in outcomes {
            if let Poll::Ready(result) = outcome
                && let Some(found) = result?
            {
                finish(monitor.clock.spend(work));
                return Ok(Some(found));
            }
        }
        monitor.spend(work).await?;
    }
    Ok(None)
}
