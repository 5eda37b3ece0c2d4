//! From answers modulo primes to an answer over Q.
//!
//! An unlucky prime can lower the rank or change the shape of the subspace. So no prime is
//! trusted: they are grouped by shape, and a group counts only once its subspace passes a test
//! modulo a new prime. For a method without chance, its product must be so large that
//! `Y * Ai * U = 0` modulo it implies the same over the integers.

mod confirm;
mod polynomials;
mod remainders;
mod sorted;

pub use confirm::seems_shrunk;
pub use sorted::{Polynomial, lift_sorted};

use crate::error::{Error, Result};
use crate::methods::best_point::{Examined, Point, conclude, examine};
use crate::tools::arithmetic::with_prime_field;
use crate::tools::pencil::closure::Route;
use crate::tools::pencil::{Pencil, Reduced, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use num_bigint::BigInt;
use rayon::prelude::*;
use remainders::{Group, height_bits};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One prime in so many starts from the other kernel.
const OTHER_SIDE_EVERY: usize = 16;

/// A way to find a best witness modulo a prime.
pub trait Search: Sync {
    /// The primes for the lift, in order.
    fn primes(&self) -> impl Iterator<Item = u64>;
    /// A best witness modulo the prime, with its subspace, or `None` if the prime is of no use.
    fn at_prime(
        &self,
        prime: u64,
        start: &Point,
        job: usize,
        monitor: &Monitor,
    ) -> Result<Option<Point>>;
    /// For a method that may use chance.
    fn random(&self) -> Option<Random>;
}

pub struct Lifted {
    pub point: Point,
    pub subspace: Subspace<BigInt>,
    pub primes: usize,
}

/// Lifts the subspace of `first`, or finds on the way that the rank is higher. Unless `least` is
/// set, it may return the greatest subspace instead, when that has the smaller entries.
pub fn lift(
    pencil: &Pencil,
    mut first: Point,
    search: &impl Search,
    least: bool,
    monitor: &Monitor,
) -> Result<Lifted> {
    let mut pending = vec![(first.prime, first.subspace.take())];
    let (mut best, mut groups, mut used) = (first, Vec::<Group>::new(), 0);
    let (mut stream, mut primes, mut next) = (search.primes(), Vec::new(), 0);
    let mut random = search.random();
    let height = if random.is_some() { None } else { Some(height_bits(pencil)) };
    // By Hadamard's bound, dense matrices with small entries need about so many primes.
    let expected = best.rank * (best.rank.max(2).ilog2() as usize + 4) / 50 + 1;
    monitor.phase("lifting the subspace to Q");
    loop {
        for (prime, subspace) in pending.drain(..) {
            let Some(subspace) = subspace else { continue };
            used += 1;
            let index =
                groups.iter().position(|group| group.fits(&subspace)).unwrap_or_else(|| {
                    groups.push(Group::new(&subspace));
                    groups.len() - 1
                });
            if let Some(subspace) = groups[index].add(prime, &subspace, height, monitor)?
                && random.as_mut().is_none_or(|random| seems_shrunk(pencil, &subspace, random))
            {
                return Ok(Lifted { point: best, subspace, primes: used });
            }
        }
        monitor.phase(format!("lifting the subspace to Q, prime {}", used + 1));
        monitor.advance(used, expected.max(used + used / 4 + 1));

        // Results are used in the order of their primes, so the batch size changes nothing.
        let batch = if next == 0 { 1 } else { rayon::current_num_threads().min(8) };
        primes.extend(stream.by_ref().take((next + batch).saturating_sub(primes.len())));
        let quiet = monitor.clone().quiet();
        let job = |job: usize| {
            let (prime, route) = (primes[job], if least { Route::PLAIN } else { best.route.0 });
            if !least && job % OTHER_SIDE_EVERY == 1 {
                return from_other_side(pencil, prime, &best, &quiet);
            }
            match examine(pencil, prime, best.witness.clone(), route, false, &quiet)? {
                Examined::Best(point) => Ok(Some(point)),
                Examined::Unusable => Ok(None),
                Examined::Short(_) => search.at_prime(prime, &best, job, &quiet),
            }
        };
        let points: Vec<_> =
            (next..next + batch).into_par_iter().map(job).collect::<Result<_>>()?;
        for point in points {
            next += 1;
            let Some(mut point) = point.filter(|point| point.rank >= best.rank) else { continue };
            let is_wanted = !least || !point.route.0.from_right;
            pending.push((point.prime, point.subspace.take().filter(|_| is_wanted)));
            if point.rank > best.rank {
                // The rest of the batch started from the old witness, so it is done again.
                best = point;
                break;
            }
        }
    }
}

/// The other side may have a subspace with smaller entries. Where the two agree, they share a group.
/// It may also be far slower, and then it is given up.
fn from_other_side(
    pencil: &Pencil,
    prime: u64,
    best: &Point,
    monitor: &Monitor,
) -> Result<Option<Point>> {
    let (route, work) = best.route;
    let (route, spent) = (Route { from_right: !route.from_right, ..route }, AtomicU64::new(0));
    with_prime_field!(prime, |field| {
        let Some(matrix) = Reduced::new(field, pencil, monitor) else { return Ok(None) };
        let lu = matrix.factor(&best.witness.reduce(&field))?;
        let watcher = |more: u64| spent.fetch_add(more, Relaxed) < 8 * work + (1 << 24);
        let matrix = Reduced { monitor: &monitor.watched(&watcher), ..matrix };
        match conclude(
            &matrix,
            best.witness.clone(),
            lu,
            &[route],
            false,
            &mut Random::new(prime, ""),
        ) {
            Ok(Examined::Best(point)) => Ok(Some(point)),
            Ok(_) | Err(Error::Stopped { .. }) => monitor.check().map(|()| None),
            Err(error) => Err(error),
        }
    })
}
