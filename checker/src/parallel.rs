//! The checker's only use of threads.

use ncrank_certs::Error;
use std::{ops::Range, panic, thread};

/// The results of `job` for each index, in order. Each thread makes its own `scratch` space.
/// Unless `threaded`, or where no thread can be started, the caller does the work.
pub fn map<Scratch, Output: Send>(
    indices: Range<usize>,
    threaded: bool,
    scratch: impl Fn() -> Scratch + Sync,
    job: impl Fn(&mut Scratch, usize) -> Output + Sync,
) -> Vec<Output> {
    let cores = || thread::available_parallelism().map_or(1, |cores| cores.get().min(16));
    let threads = if threaded { cores() } else { 1 };
    let share = |first| {
        let mut scratch = scratch();
        let mine = indices.clone().skip(first).step_by(threads);
        mine.map(|index| job(&mut scratch, index)).collect::<Vec<_>>().into_iter()
    };
    let mut shares = thread::scope(|scope| {
        let start =
            |first| (first, thread::Builder::new().spawn_scoped(scope, move || share(first)));
        let started: Vec<_> = (1..threads).map(start).collect();
        let mut shares = vec![share(0)];
        shares.extend(started.into_iter().map(|(first, handle)| match handle {
            Ok(handle) => handle.join().unwrap_or_else(|fault| panic::resume_unwind(fault)),
            Err(_) => share(first),
        }));
        shares
    });
    (0..indices.len()).map(|n| shares[n % threads].next().expect("one result a job")).collect()
}

/// Requires `job` to pass for every index below `count`. All jobs run, and a limit outranks a
/// rejection, so the outcome depends neither on timing nor on the number of threads.
pub fn require_all<Scratch>(
    count: usize,
    threaded: bool,
    scratch: impl Fn() -> Scratch + Sync,
    job: impl Fn(&mut Scratch, usize) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let faults = map(0..count, threaded, scratch, job).into_iter().filter_map(Result::err);
    faults.min_by_key(|fault| matches!(fault, Error::Rejected { .. })).map_or(Ok(()), Err)
}
