//! The rank of a linear matrix, with a witness and a subspace, by any method.

pub mod best_point;
mod copies;
pub mod lift;
mod paper;
mod random_search;
mod resize;
mod small_entries;

use crate::error::{Error, Result};
use crate::methods::best_point::{Point, Test};
use crate::methods::lift::{Search, lift, seems_shrunk};
use crate::methods::paper::Paper;
use crate::methods::random_search::{RandomSearch, Start};
use crate::options::{Factorization, Method, Options, Upper};
use crate::tools::linalg::matching;
use crate::tools::pencil::closure::Route;
use crate::tools::pencil::{Pencil, Sizing, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::READABLE_ORDER;
use num_bigint::BigInt;
use resize::Resizing;
use small_entries::with_small_entries;

pub struct Proof {
    pub point: Point,
    /// Over the matrix's own field.
    pub subspace: Subspace<BigInt>,
    pub commutative_rank: Option<usize>,
}

/// The least subspace of another matrix with these sorts, perhaps the same with other weights.
pub struct Known {
    pub sorts: [Vec<u32>; 2],
    pub subspace: Subspace<BigInt>,
}

pub struct Prover<'a> {
    pub names: &'a [String],
    /// The start of all chance. It takes a pass over the statement, which can run beside other work.
    pub random: &'a (dyn Fn() -> Random + Sync),
    pub options: &'a Options,
    /// Whether Y must be the least that shrinks most.
    pub least: bool,
    /// One of these may save the lift.
    pub known: &'a [Known],
    /// The size that the witness must have.
    pub size: Option<usize>,
}

impl Prover<'_> {
    pub fn prove(&self, pencil: &Pencil, monitor: &Monitor) -> Result<Proof> {
        let method = self.options.method;
        let mut proof = match method {
            Method::Auto => self.at_random(pencil, true, monitor)?,
            _ if pencil.shapes.is_some() => copies::prove(self, pencil, monitor)?,
            _ => {
                let paper = Paper {
                    pencil,
                    names: self.names,
                    black_box: method == Method::HittingSet,
                    monitor,
                };
                self.complete(pencil, paper.start()?, &paper, monitor)?
            }
        };
        self.polish(pencil, &mut proof.point, monitor).map(|()| proof)
    }

    /// A witness that is best modulo a prime, with no subspace over the field to prove that.
    pub fn witness(&self, pencil: &Pencil, monitor: &Monitor) -> Result<Point> {
        self.at_random(pencil, false, monitor).map(|proof| proof.point)
    }

    /// Gives the witness its size, and small entries where they help.
    pub fn polish(&self, pencil: &Pencil, point: &mut Point, monitor: &Monitor) -> Result<()> {
        let Options { method, upper, factorization, .. } = *self.options;
        let (random, is_random) = ((self.random)(), method == Method::Auto);
        if is_random || self.size.is_some() {
            Resizing { pencil, random: random.for_job(usize::MAX - 3), monitor }
                .apply(point, self.size)?;
        }
        let is_exact = upper == Upper::Pit || factorization == Factorization::Rational;
        let Sizing { rows, cols } = Sizing::new(pencil, &pencil.sizes(1))?;
        let is_readable =
            is_random && rows.total().max(cols.total()) * point.witness.size <= READABLE_ORDER;
        if pencil.field.prime().is_none() && (is_exact || is_readable) {
            with_small_entries(pencil, point, is_random.then_some(random), monitor)?;
        }
        Ok(())
    }

    /// Unless it `lifts`, the subspace of the result is empty.
    fn at_random(&self, pencil: &Pencil, lifts: bool, monitor: &Monitor) -> Result<Proof> {
        let Sizing { rows, cols } = Sizing::new(pencil, &pencil.sizes(1))?;
        let [height, width] = [rows, cols].map(|lines| lines.total());
        monitor.phase("matching rows to columns");
        let matched = || matching::maximum(&pencil.pattern(|_| true), monitor);
        let (matching, random) = rayon::join(|| pencil.shapes.is_none().then(matched), self.random);
        let matching = matching.transpose()?;
        let bound = matching.as_ref().map_or(height.min(width), |matching| matching.pairs.len());
        monitor.at_most(bound);
        let routes = if self.least { Route::LEFT } else { Route::ALL };
        let search =
            RandomSearch { pencil, monitor, random, bound, matching: matching.as_ref(), routes };
        let Start { mut point, commutative_rank } = search.start()?;
        if !lifts {
            return Ok(Proof { point, subspace: Subspace::new(vec![], vec![]), commutative_rank });
        }
        let first_rank = point.rank;
        if self.least
            && point.subspace.is_none()
            && let Some(tested) = Test::by(routes)
                .examine(pencil, point.prime, point.witness.clone(), monitor)?
                .best()
        {
            (point.subspace, point.route) = (tested.subspace, tested.route);
        }
        let mut proof = match matching.as_ref().filter(|_| point.subspace.is_none()) {
            None => self.complete(pencil, point, &search, monitor)?,
            Some(matching) => Proof { point, subspace: matching.into(), commutative_rank: None },
        };
        // If a later prime raised the rank, the first was unlucky and its scalar rank means nothing.
        proof.commutative_rank = commutative_rank.filter(|_| proof.point.rank == first_rank);

        Ok(proof)
    }

    /// Brings the subspace of a best point to the matrix's own field.
    fn complete(
        &self,
        pencil: &Pencil,
        point: Point,
        search: &impl Search,
        monitor: &Monitor,
    ) -> Result<Proof> {
        let found = point.subspace.as_ref().expect("the identity test has run");
        // If it shrinks and has the dimensions of the least one, it is the least one.
        let serves = |Known { sorts, subspace }: &&Known| {
            sorts.each_ref() == [&pencil.row_sorts, &pencil.col_sorts]
                && subspace.has_pivots_of(found)
                && search
                    .random()
                    .is_some_and(|mut random| seems_shrunk(pencil, subspace, &mut random))
        };
        let ready = match pencil.field.prime() {
            Some(_) => Some(found.to_integers()),
            None => self.known.iter().find(serves).map(|known| known.subspace.clone()),
        };
        let lifted = match ready {
            Some(subspace) => Some((point, subspace)),
            None => lift(pencil, point, search, self.least, monitor)?,
        };
        let (point, subspace) = lifted.ok_or_else(|| Error::Internal("the lift gave up".into()))?;
        Ok(Proof { point, subspace, commutative_rank: None })
    }
}
