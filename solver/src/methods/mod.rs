//! The rank of a linear matrix, with a witness and a subspace, by any method.

pub mod best_point;
pub mod lift;
mod paper;
mod random_search;
mod small_entries;

use crate::error::Result;
use crate::methods::best_point::{Examined, Point, examine};
use crate::methods::lift::{Lifted, Search, lift};
use crate::methods::paper::Paper;
use crate::methods::random_search::{RandomSearch, Start};
use crate::options::{Factorization, Method, Options, Upper};
use crate::tools::linalg::matching;
use crate::tools::pencil::closure::Route;
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use num_bigint::BigInt;
use small_entries::with_small_entries;

/// Up to this order of T(p), somebody may read the witness, and small entries cost nothing.
const READABLE_ORDER: usize = 64;

pub struct Proof {
    pub point: Point,
    /// Over the matrix's own field. For a transcript, it is the least one.
    pub subspace: Subspace<BigInt>,
    pub commutative_rank: Option<usize>,
}

pub struct Prover<'a> {
    pub names: &'a [String],
    pub digest: &'a str,
    pub options: &'a Options,
}

impl Prover<'_> {
    pub fn prove(&self, pencil: &Pencil, monitor: &Monitor) -> Result<Proof> {
        let is_exact = self.options.upper == Upper::Pit
            || self.options.factorization == Factorization::Rational;
        let is_checked_over_q = is_exact && pencil.field.prime().is_none();
        if self.options.method != Method::Auto {
            let black_box = self.options.method == Method::HittingSet;
            let paper = Paper { pencil, names: self.names, black_box, monitor };
            let mut proof = self.complete(pencil, paper.start()?, &paper, monitor)?;
            if is_checked_over_q {
                with_small_entries(pencil, &mut proof.point, None, monitor)?;
            }
            return Ok(proof);
        }
        let random = Random::new(self.options.seed, self.digest);
        monitor.phase("matching rows to columns");
        let matching = matching::maximum(&pencil.pattern(|_| true), monitor)?;
        monitor.at_most(matching.pairs.len());
        let search = RandomSearch { pencil, monitor, random: random.clone(), matching: &matching };
        let Start { mut point, commutative_rank } = search.start()?;
        let (first_rank, transcript) = (point.rank, self.options.upper == Upper::Pit);
        if transcript
            && (point.subspace.is_none() || point.route.0 != Route::PLAIN)
            && let Examined::Best(tested) =
                examine(pencil, point.prime, point.witness.clone(), Route::PLAIN, false, monitor)?
        {
            (point.subspace, point.route) = (tested.subspace, tested.route);
        }
        let mut proof = match point.subspace {
            Some(_) => self.complete(pencil, point, &search, monitor)?,
            None => Proof { point, subspace: (&matching).into(), commutative_rank: None },
        };
        // If a later prime raised the rank, the first was unlucky and its scalar rank means nothing.
        proof.commutative_rank = commutative_rank.filter(|_| proof.point.rank == first_rank);

        let readable = pencil.rows.max(pencil.cols) * proof.point.witness.size <= READABLE_ORDER;
        if is_checked_over_q || pencil.field.prime().is_none() && readable {
            with_small_entries(pencil, &mut proof.point, Some(random), monitor)?;
        }
        Ok(proof)
    }

    /// Brings the subspace of a best point to the matrix's own field.
    fn complete(
        &self,
        pencil: &Pencil,
        mut point: Point,
        search: &impl Search,
        monitor: &Monitor,
    ) -> Result<Proof> {
        if let Some(subspace) = point.subspace.take_if(|_| pencil.field.prime().is_some()) {
            return Ok(Proof { point, subspace: subspace.to_integers(), commutative_rank: None });
        }
        let least = self.options.upper == Upper::Pit;
        let Lifted { point, subspace, primes } = lift(pencil, point, search, least, monitor)?;
        monitor.log(|| format!("primes used to lift the subspace to Q: {primes}"));
        Ok(Proof { point, subspace, commutative_rank: None })
    }
}
