//! `--method auto`: try random witnesses of growing size until one is proved best.

mod draw;
mod sparse;
mod trial;

use crate::error::Result;
use crate::methods::best_point::{Examined, Point};
use crate::methods::lift::Search;
use crate::tools::arithmetic::Narrow;
use crate::tools::arithmetic::primes::{self, LIFTING, LONGEST};
use crate::tools::linalg::matching::{self, Matching};
use crate::tools::pencil::Pencil;
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use draw::Draw;
use sparse::Support;

/// Up to this size or number of variables, a scalar witness is looked for properly before a sparse one of size 2.
const SMALL_MATRIX: usize = 300;

pub struct RandomSearch<'a> {
    pencil: &'a Pencil<'a>,
    monitor: &'a Monitor,
    random: Random,
    /// Its size bounds the rank.
    pub matching: Matching,
}

pub struct Start {
    pub point: Point,
    /// The rank at a random scalar point of a large field, where that was not enough.
    pub commutative_rank: Option<usize>,
}

impl<'a> RandomSearch<'a> {
    pub fn new(pencil: &'a Pencil<'a>, random: Random, monitor: &'a Monitor) -> Result<Self> {
        monitor.phase("matching rows to columns");
        let matching = matching::maximum(&pencil.pattern(|_| true), monitor)?;
        monitor.at_most(matching.pairs.len());
        Ok(Self { pencil, monitor, random, matching })
    }

    /// A best witness modulo some prime.
    pub fn start(&self) -> Result<Start> {
        let mut random = self.random.clone();
        let large = self.matching.pairs.len().min(self.pencil.variables) > SMALL_MATRIX;
        let support = Support::matched(self.pencil, &self.matching);
        if let Some(support) = &support {
            for d in 1..=1 + usize::from(large) {
                if let Some(point) = self.sparse_witness(support, d, &mut random)? {
                    return Ok(Start { point, commutative_rank: None });
                }
            }
        }
        match self.pencil.field.prime() {
            Some(prime) => self.over_prime_field(prime, &mut random),
            None => self.over_rationals(&mut random),
        }
    }

    /// A determinant with many factors often vanishes modulo a short prime. That shows as a rank
    /// that is no multiple of d, or, at d = 1, as a higher rank modulo a longer prime.
    fn over_rationals(&self, random: &mut Random) -> Result<Start> {
        let (mut longer, mut d, mut scalar_rank, mut at_least) = (None, 1, None, 0);
        loop {
            let prime = primes::random(longer.unwrap_or(self.short_primes(d)), random);
            match self.trial(Draw { prime, d, degree: 1 }, Some(&mut at_least), random)? {
                Examined::Best(point) => {
                    return Ok(Start { point, commutative_rank: scalar_rank.filter(|_| d > 1) });
                }
                Examined::Short(rank) if d == 1 && longer.is_none() => {
                    (longer, scalar_rank) = (Some(self.safe_primes()), Some(rank));
                }
                Examined::Short(rank) if d == 1 => {
                    longer = longer.filter(|_| scalar_rank < Some(rank));
                    (d, scalar_rank) = (2, scalar_rank.max(Some(rank)));
                }
                // An unlucky prime fails at every size, but the next one is drawn afresh.
                Examined::Short(rank) if rank % d == 0 => d += 1,
                _ => longer = Some(if longer.is_none() { self.safe_primes() } else { LONGEST }),
            }
        }
    }

    /// A failure may call for larger matrices or for a larger field, so each total size is
    /// tried in each way.
    fn over_prime_field(&self, prime: u64, random: &mut Random) -> Result<Start> {
        let (safe_degree, mut scalar_rank, mut at_least) = (self.safe_degree(prime), None, 0);
        for size in 1.. {
            for degree in (1..=safe_degree).rev().filter(|degree| size % degree == 0) {
                let draw = Draw { prime, d: size / degree, degree };
                for _ in 0..if size == 1 || degree < safe_degree { 3 } else { 1 } {
                    match self.trial(draw, Some(&mut at_least), random)? {
                        Examined::Best(point) => {
                            let commutative_rank =
                                scalar_rank.filter(|_| size > 1 && safe_degree == 1);
                            return Ok(Start { point, commutative_rank });
                        }
                        Examined::Short(rank) if size == 1 => {
                            scalar_rank = scalar_rank.max(Some(rank))
                        }
                        _ => {}
                    }
                }
            }
        }
        unreachable!("the sizes do not end")
    }

    /// In a field of this order, a random point rarely loses rank.
    fn safe_order(&self) -> u64 {
        64 * self.matching.pairs.len() as u64 + 64
    }

    /// The first primes lie below this. They halve the certificate and allow the 16-bit kernel. For
    /// a large dense matrix they are shorter still, so that the checker's sums fit in 32 bits.
    fn short_primes(&self, d: usize) -> u64 {
        let products = (self.matching.pairs.len() * d + self.pencil.variables + 1) as u64;
        let fitting = (u64::from(u32::MAX) / products).isqrt();
        let helps = products > 500 && fitting > 500 && !self.pencil.is_sparse();
        if helps { fitting } else { Narrow::LARGEST_PRIME + 1 }
    }

    fn safe_primes(&self) -> u64 {
        (2 * self.safe_order()).max(1 << 23)
    }

    fn safe_degree(&self, prime: u64) -> usize {
        self.safe_order().ilog(prime) as usize + 1
    }
}

impl Search for RandomSearch<'_> {
    fn primes(&self) -> impl Iterator<Item = u64> {
        let mut random = self.random.for_job(0);
        std::iter::repeat_with(move || primes::random(LIFTING, &mut random))
    }

    fn at_prime(&self, prime: u64, start: &Point, job: usize) -> Result<Option<Point>> {
        let mut random = self.random.for_job(job + 1);
        for d in start.witness.size.. {
            match self.trial(Draw { prime, d, degree: 1 }, None, &mut random)? {
                Examined::Best(point) => return Ok(Some(point)),
                Examined::Unusable => break,
                Examined::Short(_) => {}
            }
        }
        Ok(None)
    }
}
