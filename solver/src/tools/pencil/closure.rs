//! The identity test for when only its subspace is wanted, and no word or transcript.
//!
//! Each route closes the span W of the images under "solve against T(p), and apply every Ai". Which
//! is fastest cannot be told in advance, so the routes take turns.

use super::walk::{Letters, State, Walk};
use super::{Reduced, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::Lu;
use crate::tools::random::Random;
use std::sync::OnceLock;

/// Of the two routes from one kernel, that which is behind gets one step in so many.
const HANDICAP: u64 = 8;
/// The two kernels are worked on side by side, and compared after each stretch of so much work.
const STRETCH: u64 = 4_000_000;

#[derive(Clone, Copy, PartialEq)]
pub struct Route {
    /// From the left kernel it finds the least Y, and from the right kernel the greatest.
    pub from_right: bool,
    /// One random vector stands for all, which pays where there are many variables. Otherwise each
    /// vector is followed, which pays where they are sparse.
    pub at_random: bool,
}

impl Route {
    pub const PLAIN: Self = Self { from_right: false, at_random: false };
    pub const ALL: [Self; 4] = [
        Self::PLAIN,
        Self { from_right: true, at_random: false },
        Self { from_right: false, at_random: true },
        Self { from_right: true, at_random: true },
    ];
}

pub struct Closed {
    pub subspace: Subspace<u64>,
    pub route: Route,
    /// What that route cost.
    pub work: u64,
}

/// What the routes share. Each part is made when it is first needed.
struct Shared<'a, F: FiniteField> {
    matrix: &'a Reduced<'a, F>,
    d: usize,
    lu: &'a Lu<F>,
    transposed: OnceLock<Lu<F>>,
    letters: [OnceLock<Letters<F>>; 2],
    /// A route joins once the first has done as much work as it takes to prepare it.
    entry: u64,
}

struct Runner<'a, F: FiniteField> {
    route: Route,
    work: u64,
    walk: Option<Walk<'a, F>>,
    random: Random,
}

/// `None` if another witness does better than the one of size `d` that `lu` factors.
pub fn close<F: FiniteField>(
    matrix: &Reduced<F>,
    d: usize,
    lu: &Lu<F>,
    routes: &[Route],
    random: &mut Random,
) -> Result<Option<Closed>> {
    let entry = 40 * (matrix.pencil.terms.count() + lu.entries()) as u64;
    let shared =
        Shared { matrix, d, lu, transposed: OnceLock::new(), letters: Default::default(), entry };
    let runner = |(index, route): (usize, &Route)| {
        let random = Random::new(random.below(u64::MAX), "");
        Runner { route: *route, work: if index == 0 { 0 } else { entry }, walk: None, random }
    };
    let (mut first, mut second): (Vec<_>, Vec<_>) = routes
        .iter()
        .enumerate()
        .map(runner)
        .partition(|runner| runner.route.from_right == routes[0].from_right);
    for end in (1..).map(|stretch| stretch * STRETCH) {
        // Both sides finish the stretch, so the winner does not depend on the threads.
        let ends = match end > entry && !second.is_empty() {
            true => rayon::join(|| shared.run(&mut first, end), || shared.run(&mut second, end)),
            false => (shared.run(&mut first, end), Ok(None)),
        };
        if let Some(outcome) = ends.0?.or(ends.1?) {
            return Ok(outcome);
        }
        let furthest = first
            .iter()
            .chain(&second)
            .filter_map(|runner| runner.walk.as_ref())
            .map(Walk::reached)
            .max();
        matrix.monitor.advance(furthest.unwrap_or(0), lu.rank() / d);
        matrix.monitor.spend(STRETCH)?;
    }
    unreachable!("the stretches do not end")
}

impl<'a, F: FiniteField> Shared<'a, F> {
    fn letters(&self, from_right: bool) -> &Letters<F> {
        self.letters[usize::from(from_right)].get_or_init(|| Letters::new(self.matrix, from_right))
    }

    /// Runs the routes from one kernel until their work reaches `end`. `None` if none is finished.
    fn run<'b>(
        &'b self,
        runners: &mut [Runner<'b, F>],
        end: u64,
    ) -> Result<Option<Option<Closed>>> {
        loop {
            let pace = |runner: &Runner<F>| {
                runner.walk.as_ref().map(|walk| (walk.reached() + 1) as f64 / runner.work as f64)
            };
            let best = runners.iter().filter_map(pace).fold(0.0, f64::max);
            let is_behind = |runner: &Runner<F>| {
                runner.work > 2 * self.entry && pace(runner).is_some_and(|pace| pace < best)
            };
            let clock =
                |runner: &Runner<F>| runner.work * if is_behind(runner) { HANDICAP } else { 1 };
            let Some(Runner { route, work, walk, random }) = runners
                .iter_mut()
                .filter(|runner| clock(runner) < end)
                .min_by_key(|runner| clock(runner))
            else {
                return Ok(None);
            };
            let walk = walk.get_or_insert_with(|| {
                let lu = if route.from_right {
                    self.transposed.get_or_init(|| self.lu.transposed())
                } else {
                    self.lu
                };
                Walk::new(self.letters(route.from_right), lu, self.d)
            });
            let (state, spent) = walk.turn(
                route.at_random,
                || self.letters(!route.from_right),
                self.matrix.monitor,
                random,
            )?;
            *work += spent + 1;
            match state {
                State::Open => {}
                State::Escaped => return Ok(Some(None)),
                State::Closed => {
                    let subspace = walk.subspace(*route, self.matrix.monitor)?;
                    return Ok(Some(Some(Closed { subspace, route: *route, work: *work })));
                }
            }
        }
    }
}
