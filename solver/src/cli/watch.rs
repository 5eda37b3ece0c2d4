//! Watches a job from another thread: the progress bar, the log, and the time limit.

use crate::Progress;
use crate::cli::failure::{Failure, OVER_LIMIT, OWN_FAULT};
use indicatif::{ProgressBar, ProgressStyle};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
/// A run that ends sooner shows no bar.
const QUIET_START: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub struct Watch {
    pub time_limit: Option<Duration>,
    pub bar: bool,
    pub verbose: bool,
    /// A job that is alone runs on a thread of the pool, which saves a hand-over for each parallel
    /// loop. One of many does not, as a thread that waits there would take up another whole job.
    pub is_alone: bool,
}

pub fn new_bar(length: usize, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(length as u64).with_style(style.progress_chars("=> "))
}

impl Watch {
    /// For a job that starts now.
    pub fn deadline(self) -> Option<Instant> {
        Instant::now().checked_add(self.time_limit?)
    }

    /// The job must write nothing: at the time limit it is told to stop, and is not waited for.
    pub fn run<T: Send + 'static>(
        self,
        progress: &Progress,
        job: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let fault = || Failure::new(OWN_FAULT, "internal fault, please report it with the input");
        let job = move || if self.is_alone { rayon::scope(|_| job()) } else { job() };
        let guarded = move || catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|_| Err(fault()));
        if self.time_limit.is_none() && !self.bar && !self.verbose {
            return guarded();
        } else if self.verbose {
            progress.take_log();
        }
        let (start, (sender, receiver)) = (Instant::now(), mpsc::channel());
        std::thread::spawn(move || sender.send(guarded()));
        let mut bar: Option<ProgressBar> = None;
        let result = loop {
            let left = self.time_limit.map_or(TICK, |limit| limit.saturating_sub(start.elapsed()));
            let received = receiver.recv_timeout(left.min(TICK));
            if self.verbose {
                let lines: String =
                    progress.take_log().into_iter().map(|line| line + "\n").collect();
                let print = || crate::cli::console::error(&lines);
                bar.as_ref().map_or_else(print, |bar| bar.suspend(print));
            }
            match received {
                Ok(result) => break result,
                Err(RecvTimeoutError::Disconnected) => break Err(fault()),
                Err(RecvTimeoutError::Timeout) if left.is_zero() => {
                    break Err(out_of_time(progress));
                }
                Err(RecvTimeoutError::Timeout) if self.bar && start.elapsed() > QUIET_START => {
                    draw(
                        bar.get_or_insert_with(|| {
                            new_bar(1000, "{elapsed:>4} [{bar:20}] {wide_msg}")
                        }),
                        progress,
                    );
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        bar.inspect(|bar| bar.finish_and_clear());
        result
    }
}

/// The bar shows how far the current phase has come.
fn draw(bar: &ProgressBar, progress: &Progress) {
    let bounds = progress.bounds().map(|(lower, upper)| format!("{lower} <= rank <= {upper}, "));
    bar.set_position(progress.share_done().into());
    bar.set_message(bounds.unwrap_or_default() + &progress.phase());
}

fn out_of_time(progress: &Progress) -> Failure {
    progress.cancel();
    let mut failure =
        Failure::new(OVER_LIMIT, format!("the time limit passed ({})", progress.phase()));
    if let Some((lower, upper)) = progress.bounds() {
        failure.reason += &format!("; the rank is between {lower} and {upper}, not certified");
        failure.details.extend([("lower".into(), lower.into()), ("upper".into(), upper.into())]);
    }
    failure
}
