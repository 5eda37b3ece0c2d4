//! `--method auto`: try witnesses of several kinds and of growing size, until one is proved best.

mod climb;
mod draw;
mod parts;
mod sparse;
mod trial;
mod words;

use crate::error::Result;
use crate::methods::best_point::{Examined, Point};
use crate::methods::lift::Search;
use crate::tools::arithmetic::Narrow;
use crate::tools::arithmetic::primes::{self, LIFTING, LONGEST};
use crate::tools::linalg::matching::Matching;
use crate::tools::pencil::{Pencil, closure::Route};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::{
    PREPARATION, REDRAWS, SAFE_PRIMES, SAFETY, SHORT_PRIME_FROM, SHORTEST_TURN, SMALL_MATRIX,
};
use crate::tools::turns::{Rival, finish, race};
pub use draw::Draw;
use sparse::Support;

pub struct RandomSearch<'a> {
    pub pencil: &'a Pencil<'a>,
    pub monitor: &'a Monitor,
    pub random: Random,
    /// The rank is at most this.
    pub bound: usize,
    /// One of that size, unless the matrix has weights.
    pub matching: Option<&'a Matching>,
    pub routes: &'a [Route],
}

pub struct Start {
    pub point: Point,
    /// The rank at a random scalar point of a large field, where that was not enough.
    pub commutative_rank: Option<usize>,
}

impl RandomSearch<'_> {
    /// A best witness modulo some prime. Random witnesses and those of small support take turns.
    pub fn start(&self) -> Result<Start> {
        let (mut random, sparse) =
            (self.random.clone(), |point| Start { point, commutative_rank: None });
        if let Some(support) =
            self.matching.and_then(|matching| Support::matched(self.pencil, matching))
        {
            for d in 1..=1 + usize::from(self.bound.min(self.pencil.variables) > SMALL_MATRIX) {
                if let Some(point) = self.sparse_witness(&support, d, &mut random)? {
                    return Ok(sparse(point));
                }
            }
        }
        let mut rivals = vec![Rival::new(self.monitor, 0, 0, async |monitor| {
            let search = RandomSearch { monitor: &monitor, random: self.random.clone(), ..*self };
            match self.pencil.field.prime() {
                Some(prime) => {
                    search.over_prime_field(prime, &mut self.random.clone()).await.map(Some)
                }
                None => search.over_rationals(&mut self.random.clone()).await.map(Some),
            }
        })];
        if self.can_be_sparse() {
            let delay = SHORTEST_TURN.max(PREPARATION * self.pencil.terms.count() as u64);
            let climb =
                async |monitor: Monitor| Ok(climb::run(self, &monitor.quiet()).await?.map(sparse));
            rivals.push(Rival::new(self.monitor, 1, delay, climb));
        }
        Ok(finish(race(rivals, u64::MAX, self.monitor))?.expect("the random search never gives up"))
    }

    /// Whether T can be sparse with one of its variables not zero.
    fn can_be_sparse(&self) -> bool {
        let counts = self.pencil.counts();
        let fewest = counts[1..].iter().min().filter(|_| self.pencil.variables > 1);
        self.matching
            .and(fewest)
            .is_some_and(|fewest| self.pencil.is_sparse_with(counts[0] + fewest))
    }

    /// A determinant with many factors often vanishes modulo a short prime. That shows as a rank
    /// that is no multiple of d, or, at d = 1, as a higher rank modulo a longer prime.
    async fn over_rationals(&self, random: &mut Random) -> Result<Start> {
        let (mut longer, mut d, mut scalar_rank, mut at_least) = (None, 1, None, 0);
        loop {
            let prime = primes::random(longer.unwrap_or(self.short_primes(d)), random);
            let witness = Draw { prime, d, degree: 1 }.witness(self.pencil, |_| true, random)?;
            match self.trial(prime, witness, Some(&mut at_least), random).await? {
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

    /// A failure may call for larger matrices, for a larger field, or for better luck. So each total
    /// size is tried in each way, in turn with new draws of the way that has come nearest.
    async fn over_prime_field(&self, prime: u64, random: &mut Random) -> Result<Start> {
        let (safe_degree, mut scalar_rank, mut at_least) = (self.safe_degree(prime), None, 0);
        let parts = self
            .matching
            .filter(|_| safe_degree > 1)
            .map_or(Ok(Vec::new()), |matching| self.parts(matching))?;
        // The best rank for each unit of size, as a fraction, and the way that gave it.
        let mut nearest = (0, 1, Draw { prime, d: 1, degree: 1 });
        for (size, degree) in
            (1usize..).flat_map(|size| (1..=safe_degree).map(move |degree| (size, degree)))
        {
            let repeats = if safe_degree > 1 || size == 1 { REDRAWS } else { 0 };
            for turn in 0..if size.is_multiple_of(degree) { 1 + repeats } else { 0 } {
                let draw =
                    if turn == 0 { Draw { prime, d: size / degree, degree } } else { nearest.2 };
                let witness = match parts.len() {
                    0 | 1 => draw.witness(self.pencil, |_| true, random)?,
                    _ => self.draw_by_parts(&parts, draw, random)?,
                };
                let size = witness.size;
                match self.trial(prime, witness, Some(&mut at_least), random).await? {
                    Examined::Best(point) => {
                        let commutative_rank = scalar_rank.filter(|_| size > 1 && safe_degree == 1);
                        return Ok(Start { point, commutative_rank });
                    }
                    Examined::Short(rank) => {
                        scalar_rank = scalar_rank.max(Some(rank).filter(|_| size == 1));
                        if rank * nearest.1 > nearest.0 * size {
                            nearest = (rank, size, draw);
                        }
                    }
                    Examined::Unusable => {}
                }
            }
        }
        unreachable!("the sizes do not end")
    }

    /// In a field of this order, a random point rarely loses rank.
    fn safe_order(&self) -> u64 {
        SAFETY * (self.bound as u64 + 1)
    }

    /// The first primes lie below this. They halve the certificate and allow the 16-bit kernel. For
    /// a large dense matrix they are shorter still, so that the checker's sums fit in 32 bits.
    fn short_primes(&self, d: usize) -> u64 {
        let products = (self.bound * d + self.pencil.variables + 2) as u64;
        let fitting = (u64::from(u32::MAX) / products).isqrt();
        let helps = products.min(fitting) > SHORT_PRIME_FROM && !self.pencil.is_sparse();
        if helps { fitting } else { Narrow::LARGEST_PRIME + 1 }
    }

    fn safe_primes(&self) -> u64 {
        (2 * self.safe_order()).max(SAFE_PRIMES)
    }

    fn safe_degree(&self, prime: u64) -> usize {
        self.safe_order().ilog(prime) as usize + 1
    }
}

impl Search for RandomSearch<'_> {
    fn primes(&self) -> impl Iterator<Item = u64> {
        primes::stream(LIFTING, self.random.for_job(0))
    }

    fn improve(
        &self,
        prime: u64,
        start: &Point,
        job: usize,
        monitor: &Monitor,
    ) -> Result<Examined> {
        let mut random = self.random.for_job(job + 1);
        let search = RandomSearch { monitor, random: random.clone(), ..*self };
        for d in start.witness.size.. {
            let witness =
                Draw { prime, d, degree: 1 }.witness(self.pencil, |_| true, &mut random)?;
            match finish(search.trial(prime, witness, None, &mut random))? {
                Examined::Short(_) => {}
                examined => return Ok(examined),
            }
        }
        unreachable!("the sizes do not end")
    }

    fn random(&self) -> Option<Random> {
        Some(self.random.for_job(usize::MAX - 2))
    }
}
