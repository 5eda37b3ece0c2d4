//! From answers modulo primes to an answer over Q.
//!
//! An unlucky prime can lower the rank or change the shape of the subspace. So no prime is
//! trusted: they are grouped by shape, and a group counts only once its subspace passes a test
//! modulo a new prime. For a method without chance, its product must be so large that
//! `Y * Ai * U = 0` modulo it implies the same over the integers.

mod confirm;
mod fractions;
mod lattice;
mod powers;
mod remainders;
mod scalars;
mod univariate;

pub use confirm::seems_shrunk;

use crate::error::Result;
use crate::methods::best_point::{Examined, Point, Test};
use crate::tools::arithmetic::primes::{self, LIFTING, LONGEST};
use crate::tools::arithmetic::{Extension, Medium, Wide};
use crate::tools::linalg::Lu;
use crate::tools::pencil::closure::Route;
use crate::tools::pencil::{Pencil, Reduced, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::{FIELDS_FOR_SAMPLES, OTHER_SIDE_EVERY, SHORTEST_TURN, SIDE_ALLOWANCE};
use crate::tools::turns::finish;
use num_bigint::BigInt;
use rayon::prelude::*;
use remainders::Group;
use std::sync::OnceLock;

/// What a method adds to the lift.
pub trait Search: Sync {
    /// The primes, in order.
    fn primes(&self) -> impl Iterator<Item = u64>;

    /// A better witness than that of `start` modulo the prime. `Short` ends the lift.
    fn improve(&self, prime: u64, start: &Point, job: usize, monitor: &Monitor)
    -> Result<Examined>;

    /// For a method that may use chance.
    fn random(&self) -> Option<Random>;
}

/// For a search that starts again if its first prime was unlucky.
struct Once {
    random: Random,
    primes_below: u64,
}

impl Search for Once {
    fn primes(&self) -> impl Iterator<Item = u64> {
        primes::stream(self.primes_below, self.random.for_job(0))
    }

    fn improve(&self, _: u64, _: &Point, _: usize, _: &Monitor) -> Result<Examined> {
        Ok(Examined::Short(0))
    }

    fn random(&self) -> Option<Random> {
        Some(self.random.for_job(1))
    }
}

/// The subspace of a point over the matrix's own field, with polynomials if there are scalars.
/// `None` if the point is not the best after all.
pub fn exact(
    pencil: &Pencil,
    point: Point,
    mut random: Random,
    monitor: &Monitor,
) -> Result<Option<Subspace<BigInt>>> {
    let Some(prime) = pencil.field.prime() else {
        // With scalars, a prime costs many samples, and one long prime is usually enough.
        let primes_below = if pencil.scalar_terms.is_empty() { LIFTING } else { LONGEST };
        return Ok(
            lift(pencil, point, &Once { random, primes_below }, false, monitor)?.map(|x| x.1)
        );
    };
    // The samples need a large field, but the subspace that they give lies over the small one.
    for order in FIELDS_FOR_SAMPLES {
        let found = match Extension::new(prime, order.ilog(prime))
            .filter(|_| prime <= order.isqrt())
        {
            Some(field) => scalars::interpolate(&field, pencil, &point, random.split(), monitor)?,
            None => {
                scalars::interpolate(&Wide::new(prime), pencil, &point, random.split(), monitor)?
            }
        };
        let found = found.filter(|found| found.vectors().flatten().all(|entry| entry.1 < prime));
        if let Some(found) =
            found.map(|x| x.to_integers()).filter(|x| seems_shrunk(pencil, x, &mut random))
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

struct Lift<'a, S> {
    pencil: &'a Pencil<'a>,
    search: &'a S,
    least: bool,
    monitor: Monitor,
    best: Point,
    /// What a whole test on the route of `best` has found, and the work of its prime.
    known: Option<([usize; 2], u64)>,
    /// T(p) modulo the first prime, whose powers may serve instead of further primes.
    factored: OnceLock<Lu<Medium>>,
}

/// Lifts the subspace of `first`, or finds on the way that the rank is higher. Unless `least` is
/// set, it may return the greatest subspace instead, when that has the smaller entries.
pub fn lift(
    pencil: &Pencil,
    mut first: Point,
    search: &impl Search,
    least: bool,
    monitor: &Monitor,
) -> Result<Option<(Point, Subspace<BigInt>)>> {
    let start = first.subspace.take().filter(|_| pencil.scalar_terms.is_empty());
    let mut pending = Vec::from_iter(start.map(|subspace| (first.prime, first.route, subspace)));
    let mut lift = Lift {
        pencil,
        search,
        least,
        monitor: monitor.clone().quiet(),
        best: first,
        known: None,
        factored: OnceLock::new(),
    };
    let (mut stream, mut primes, mut next) = (search.primes(), Vec::new(), 0);
    let (mut groups, mut random, mut used) = (Vec::<Group>::new(), search.random(), 0);
    let height = random.is_none().then(|| remainders::height_bits(pencil));
    let mut is_right = |subspace: &Subspace<BigInt>| {
        random.as_mut().is_none_or(|random| seems_shrunk(pencil, subspace, random))
    };
    // By Hadamard's bound, dense matrices with small entries need about so many primes.
    let expected = lift.best.rank * (lift.best.rank.max(2).ilog2() as usize + 4) / 50 + 1;
    let subspace = 'lift: loop {
        monitor.phase(format!("lifting the subspace to Q, prime {}", used + 1));
        monitor.advance(used, expected.max(used + used / 4 + 1));
        for (prime, route, subspace) in pending.drain(..) {
            used += 1;
            let index =
                groups.iter().position(|group| group.fits(&subspace)).unwrap_or(groups.len());
            groups.extend((index == groups.len()).then(|| Group::new(&subspace)));
            groups[index].sides[usize::from(route.from_right)] = true;
            if let Some(lifted) =
                groups[index].add(prime, &subspace, height, monitor)?.filter(&mut is_right)
            {
                break 'lift lifted;
            }
        }
        // Two primes have shown both sides, and what a prime costs.
        if let Some(lu) = (next >= 2).then(|| lift.factored.take()).flatten()
            && let Some((_, work)) = lift.known.filter(|_| height.is_none())
            && let Some(lifted) =
                powers::lift(pencil, &lift.best, (&lu, work), &groups, &mut is_right, monitor)?
        {
            break lifted;
        }
        // Results are used in the order of their primes, so the batch size changes nothing.
        let most =
            if next < 2 { 2 - next } else { OTHER_SIDE_EVERY - (next - 1) % OTHER_SIDE_EVERY };
        let threads = if pencil.scalar_terms.is_empty() { rayon::current_num_threads() } else { 1 };
        let end = next + threads.min(most);
        primes.extend(stream.by_ref().take(end.saturating_sub(primes.len())));
        let job = |job: usize| lift.at_prime(primes[job], job);
        for (examined, work) in (next..end).into_par_iter().map(job).collect::<Result<Vec<_>>>()? {
            next += 1;
            let mut point = match examined {
                Examined::Best(point) if point.rank >= lift.best.rank => point,
                Examined::Short(_) => return Ok(None),
                _ => continue,
            };
            let subspace = point.subspace.take().filter(|_| !least || !point.route.from_right);
            if (next - 1) % OTHER_SIDE_EVERY == 0 && point.route == lift.best.route {
                lift.known =
                    subspace.as_ref().map(|found| ([found.left.len(), found.right.len()], work));
            }
            pending.extend(subspace.map(|subspace| (point.prime, point.route, subspace)));
            if point.rank > lift.best.rank {
                // The rest of the batch started from the old witness, so it is done again.
                (lift.best, lift.known) = (point, None);
                break;
            }
        }
    };
    monitor.log(|| format!("primes used to lift the subspace to Q: {used}"));
    Ok(Some((lift.best, subspace)))
}

impl<S: Search> Lift<'_, S> {
    /// The result at the prime with this number, and the work that it took.
    fn at_prime(&self, prime: u64, job: usize) -> Result<(Examined, u64)> {
        let (Self { pencil, best, .. }, monitor) = (self, &self.monitor.with_new_clock());
        let own = [if self.least && best.route.from_right { Route::PLAIN } else { best.route }];
        let examined = if !pencil.scalar_terms.is_empty() {
            let found = scalars::interpolate(
                &Wide::new(prime),
                pencil,
                best,
                Random::new(prime, ""),
                monitor,
            )?;
            let (witness, factors) = (best.witness.clone(), None);
            match found {
                None => Examined::Short(0),
                subspace => Examined::Best(Point { prime, witness, factors, subspace, ..*best }),
            }
        } else if !self.least && job % OTHER_SIDE_EVERY == 1 {
            // The other side may have smaller entries. It may also be far slower, and is then given up.
            let other = [Route { from_right: !own[0].from_right, ..own[0] }];
            let test =
                Test { most: SIDE_ALLOWANCE * best.work.max(SHORTEST_TURN), ..Test::by(&other) };
            test.examine(pencil, prime, best.witness.clone(), monitor)?
                .best()
                .map_or(Examined::Unusable, Examined::Best)
        } else {
            let may_stop_early =
                !job.is_multiple_of(OTHER_SIDE_EVERY) && self.search.random().is_some();
            let goal = self.known.filter(|_| may_stop_early).map(|known| known.0);
            let (test, witness) = (Test { goal, ..Test::by(&own) }, best.witness.clone());
            let field = Medium::new(prime).filter(|_| job == 0);
            match field.and_then(|field| Reduced::new(field, pencil, monitor)) {
                Some(matrix) => {
                    let lu = finish(matrix.factor(&witness.reduce(&matrix.field)))?;
                    finish(test.conclude(&matrix, witness, self.factored.get_or_init(|| lu)))?
                }
                None => test.examine(pencil, prime, witness, monitor)?,
            }
        };
        let work = monitor.clock.spent();
        match examined {
            Examined::Short(_) => Ok((self.search.improve(prime, best, job, monitor)?, work)),
            examined => Ok((examined, work)),
        }
    }
}
