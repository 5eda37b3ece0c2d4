//! The Raz-Shpilka identity test on the Schur complement of M = T(p) in T(p + Z): Lemmas 17 and 18
//! and Corollary 5 of the paper. One run covers all entries of the complement.
//!
//! A vector of the test is a kernel vector of M, or comes from an earlier vector v and a letter
//! (i, a, b) as the solution x of `x * M = v * (Ai (x) Eab)`. A word has a nonzero coefficient
//! exactly when that equation has no solution at its last letter. The right sides span a space
//! W (x) F^d, so only W is kept, with the space Y that the slices of the vectors span.

use super::walk::{Letters, Trace, Walk};
use super::{Reduced, Sizing, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::Lu;
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::PREPARATION;
use crate::tools::turns::{Rival, race};
use std::sync::OnceLock;

/// A way to run the test. Which is fastest cannot be told in advance.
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
    pub const LEFT: &[Self] = &[Self::PLAIN, Self { from_right: false, at_random: true }];
    pub const ALL: &[Self] = &[
        Self::PLAIN,
        Self { from_right: true, at_random: false },
        Self { from_right: false, at_random: true },
        Self { from_right: true, at_random: true },
    ];
}

/// The test at one witness. What the routes share is made when it is first needed.
pub struct Closure<'a, F: FiniteField> {
    matrix: &'a Reduced<'a, F>,
    lu: &'a Lu<F>,
    pub sizing: Sizing,
    /// The numbers of vectors in `left` and `right`, if another prime has shown them. The test then
    /// stops when it has so many, and confirms nothing.
    pub goal: Option<[usize; 2]>,
    transposed: OnceLock<Lu<F>>,
    letters: [OnceLock<Letters<F>>; 2],
}

impl<'a, F: FiniteField> Closure<'a, F> {
    /// `lu` factors T at a witness of these sizes.
    pub fn new(matrix: &'a Reduced<F>, sizes: &[usize], lu: &'a Lu<F>) -> Result<Self> {
        let (sizing, (transposed, letters)) =
            (Sizing::new(matrix.pencil, sizes)?, Default::default());
        Ok(Self { matrix, lu, sizing, goal: None, transposed, letters })
    }

    fn letters(&self, from_right: bool) -> &Letters<F> {
        self.letters[usize::from(from_right)].get_or_init(|| Letters::new(self.matrix, from_right))
    }

    pub fn lu(&self, from_right: bool) -> &Lu<F> {
        if from_right { self.transposed.get_or_init(|| self.lu.transposed()) } else { self.lu }
    }

    fn walk(&self, from_right: bool, monitor: Monitor) -> Walk<'_, F> {
        let goal = self.goal.map(|[y, u]| if from_right { [u, y] } else { [y, u] });
        let sides = self.sizing.sides(from_right);
        Walk::new(self.letters(from_right), self.lu(from_right), sides, goal, monitor)
    }

    /// The subspace, and the route that found it first. `None` if another witness does better, or
    /// if it takes more than the `most` work.
    pub async fn close(
        &self,
        routes: &[Route],
        most: u64,
        random: &mut Random,
    ) -> Result<Option<(Subspace<u64>, Route)>> {
        let delay = PREPARATION * (self.matrix.pencil.terms.count() + self.lu.entries()) as u64;
        let mut rivals = Vec::new();
        for &route in routes {
            let (random, delay) = (random.split(), if rivals.is_empty() { 0 } else { delay });
            let search = move |monitor| self.by_route(route, random, monitor);
            rivals.push(Rival::new(self.matrix.monitor, route.from_right.into(), delay, search));
        }
        Ok(race(rivals, most, self.matrix.monitor).await?.flatten())
    }

    async fn by_route(
        &self,
        route: Route,
        mut random: Random,
        monitor: Monitor,
    ) -> Result<Option<Option<(Subspace<u64>, Route)>>> {
        let mut walk = self.walk(route.from_right, monitor);
        let subspace = match route.at_random {
            true => walk.sample(|| self.letters(!route.from_right), &mut random).await?,
            false if walk.follow().await? => Some(walk.subspace()?),
            false => None,
        };
        Ok(Some(
            subspace
                .map(|found| (if route.from_right { found.transposed() } else { found }, route)),
        ))
    }

    /// The plain route, with how each vector arose.
    pub async fn trace(&self, from_right: bool, monitor: Monitor) -> Result<Trace> {
        let mut walk = self.walk(from_right, monitor);
        walk.trace = Some(Trace::default());
        walk.follow().await?;
        Ok(walk.trace.unwrap_or_default())
    }
}
