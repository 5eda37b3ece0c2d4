//! How a running search is watched and stopped.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// A handle on one run of [`solve`](crate::solve). Keep a clone to watch it from another thread.
///
/// ```
/// let options = ncrank::Options::default();
/// let progress = options.progress.clone();
/// ncrank::solve(ncrank::read(b"x, y\n2x, 2y", &Default::default())?, &options)?;
/// assert_eq!(progress.bounds(), Some((1, 1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<(AtomicBool, Mutex<State>)>);

#[derive(Debug, Default)]
struct State {
    phase: String,
    bounds: Option<(usize, usize)>,
    /// `None` until somebody asks for the log.
    log: Option<Vec<String>>,
}

impl Progress {
    /// Makes the run end soon with [`Error::Stopped`].
    pub fn cancel(&self) {
        self.0.0.store(true, Relaxed);
    }

    /// The lower and the upper bound on the rank so far, once the run has started.
    pub fn bounds(&self) -> Option<(usize, usize)> {
        self.state().bounds
    }

    #[doc(hidden)]
    pub fn phase(&self) -> String {
        self.state().phase.clone()
    }

    #[doc(hidden)]
    pub fn set_phase(&self, phase: impl Into<String>) {
        self.state().phase = phase.into();
    }

    /// The log lines since the last call. The first call starts the log.
    #[doc(hidden)]
    pub fn take_log(&self) -> Vec<String> {
        self.state().log.replace(Vec::new()).unwrap_or_default()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.1.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The search's side of a `Progress`.
#[derive(Clone, Default)]
pub struct Monitor {
    pub progress: Progress,
    pub deadline: Option<Instant>,
    /// How much the rank of the linear matrix exceeds the user's. `None` where the search is
    /// about another matrix, whose bounds say nothing.
    pub offset: Option<usize>,
}

impl Monitor {
    /// Called often: ends the search if it was cancelled or is out of time.
    pub fn check(&self) -> Result<()> {
        if self.progress.0.0.load(Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
        {
            let (lower, upper) = self.progress.bounds().unwrap_or_default();
            return Err(Error::Stopped { lower, upper });
        }
        Ok(())
    }

    pub fn phase(&self, phase: impl Into<String>) {
        self.progress.set_phase(phase);
    }

    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &mut self.progress.state().log {
            log.push(line());
        }
    }

    pub fn start(&self, upper: usize) {
        self.progress.state().bounds = Some((0, upper));
    }

    pub fn at_least(&self, rank: usize) {
        if let (Some(offset), Some((lower, _))) = (self.offset, &mut self.progress.state().bounds) {
            *lower = rank.saturating_sub(offset).max(*lower);
        }
    }

    pub fn at_most(&self, rank: usize) {
        if let (Some(offset), Some((_, upper))) = (self.offset, &mut self.progress.state().bounds) {
            *upper = rank.saturating_sub(offset).min(*upper);
        }
    }
}
