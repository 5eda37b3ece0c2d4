//! From answers modulo primes to an answer over Q.
//!
//! An unlucky prime can lower the rank or change the shape of the subspace. So no prime is
//! trusted: they are grouped by shape, and a group counts only once its product is so large
//! that `Y * Ai * U = 0` modulo it implies the same over the integers.

mod polynomials;
mod remainders;
mod sorted;

pub use sorted::{Polynomial, lift_sorted};

use crate::error::Result;
use crate::methods::best_point::{Examined, Point, examine};
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::progress::Monitor;
use num_bigint::BigInt;
use rayon::prelude::*;
use remainders::{Group, height_bits};

/// One prime in so many looks at the transposed problem.
const OTHER_SIDE_EVERY: usize = 16;

/// A way to find a best witness modulo a prime.
pub trait Search: Sync {
    /// The primes for the lift, in order.
    fn primes(&self) -> impl Iterator<Item = u64>;
    /// A best witness modulo the prime, with its subspace, or `None` if the prime is of no use.
    fn at_prime(&self, prime: u64, start: &Point, job: usize) -> Result<Option<Point>>;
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
    let (mut transposed, height) = (None, height_bits(pencil));
    loop {
        for (prime, subspace) in pending.drain(..) {
            let Some(subspace) = subspace else { continue };
            used += 1;
            let index =
                groups.iter().position(|group| group.fits(&subspace)).unwrap_or_else(|| {
                    groups.push(Group::new(&subspace));
                    groups.len() - 1
                });
            if let Some(subspace) = groups[index].add(prime, &subspace, height, monitor)? {
                return Ok(Lifted { point: best, subspace, primes: used });
            }
        }
        monitor.phase(format!("lifting the subspace to Q, prime {}", used + 1));

        // Results are used in the order of their primes, so the batch size changes nothing.
        let batch = if next == 0 { 1 } else { rayon::current_num_threads().min(8) };
        primes.extend(stream.by_ref().take((next + batch).saturating_sub(primes.len())));
        if !least && next > 0 {
            transposed.get_or_insert_with(|| pencil.transposed());
        }
        let job = |job: usize| match transposed.as_ref().filter(|_| job % OTHER_SIDE_EVERY == 1) {
            Some(transposed) => from_other_side(transposed, primes[job], &best, monitor),
            None => match examine(pencil, primes[job], best.witness.clone(), false, monitor)? {
                Examined::Best(point) => Ok(Some(point)),
                Examined::Unusable => Ok(None),
                Examined::Short(_) => search.at_prime(primes[job], &best, job),
            },
        };
        let points: Vec<_> =
            (next..next + batch).into_par_iter().map(job).collect::<Result<_>>()?;
        for point in points {
            next += 1;
            let Some(mut point) = point.filter(|point| point.rank >= best.rank) else { continue };
            pending.push((point.prime, point.subspace.take()));
            if point.rank > best.rank {
                // The rest of the batch started from the old witness, so it is done again.
                best = point;
                break;
            }
        }
    }
}

/// The transposed problem has the greatest subspace. Where the two agree, they share a group.
fn from_other_side(
    transposed: &Pencil,
    prime: u64,
    best: &Point,
    monitor: &Monitor,
) -> Result<Option<Point>> {
    Ok(match examine(transposed, prime, best.witness.transposed(), false, monitor)? {
        Examined::Best(point) => {
            let subspace = point.subspace.map(Subspace::transposed);
            Some(Point { witness: best.witness.clone(), subspace, ..point })
        }
        _ => None,
    })
}
