//! `--method auto`: try witnesses of several kinds and of growing size, until one is proved best.

mod climb;
mod draw;
mod parts;
mod sparse;
mod trial;
mod turns;
mod words;

use crate::error::Result;
use crate::methods::best_point::{Examined, Point};
use crate::methods::lift::Search;
use crate::tools::arithmetic::Narrow;
use crate::tools::arithmetic::primes::{self, LIFTING, LONGEST};
use crate::tools::linalg::matching::Matching;
use crate::tools::pencil::Pencil;
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use draw::Draw;
use sparse::Support;

/// Up to this size or number of variables, a scalar witness is looked for properly before a sparse one of size 2.
const SMALL_MATRIX: usize = 300;
/// Over a small field, so many draws of the most promising kind follow each draw of a new kind.
const REDRAWS: usize = 2;

pub struct RandomSearch<'a> {
    pub pencil: &'a Pencil<'a>,
    pub monitor: &'a Monitor<'a>,
    pub random: Random,
    /// Its size bounds the rank.
    pub matching: &'a Matching,
}

pub struct Start {
    pub point: Point,
    /// The rank at a random scalar point of a large field, where that was not enough.
    pub commutative_rank: Option<usize>,
}

impl RandomSearch<'_> {
    /// A best witness modulo some prime.
    pub fn start(&self) -> Result<Start> {
        let mut random = self.random.clone();
        let large = self.matching.pairs.len().min(self.pencil.variables) > SMALL_MATRIX;
        let support = Support::matched(self.pencil, self.matching);
        if let Some(support) = &support {
            for d in 1..=1 + usize::from(large) {
                if let Some(point) = self.sparse_witness(support, d, &mut random)? {
                    return Ok(Start { point, commutative_rank: None });
                }
            }
        }
        self.take_turns()
    }

    fn at_random(&self) -> Result<Start> {
        let mut random = self.random.clone();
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
            let witness = Draw { prime, d, degree: 1 }.witness(self.pencil, |_| true, random)?;
            match self.trial(prime, witness, Some(&mut at_least), random)? {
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
    fn over_prime_field(&self, prime: u64, random: &mut Random) -> Result<Start> {
        let (safe_degree, mut scalar_rank, mut at_least) = (self.safe_degree(prime), None, 0);
        let parts = if safe_degree > 1 { self.parts()? } else { Vec::new() };
        let degrees =
            |size: usize| (1..=safe_degree).filter(move |degree| size.is_multiple_of(*degree));
        let ways = (1..).flat_map(|size| {
            degrees(size).map(move |degree| Draw { prime, d: size / degree, degree })
        });
        // The best rank for each unit of size, as a fraction, and the way that gave it.
        let mut nearest = (0, 1, Draw { prime, d: 1, degree: 1 });
        for way in ways {
            let repeats = if safe_degree > 1 || way.d == 1 { REDRAWS } else { 0 };
            for turn in 0..=repeats {
                let draw = if turn == 0 { way } else { nearest.2 };
                let witness = match parts.len() {
                    0 | 1 => draw.witness(self.pencil, |_| true, random)?,
                    _ => self.draw_by_parts(&parts, draw, random)?,
                };
                let size = witness.size;
                match self.trial(prime, witness, Some(&mut at_least), random)? {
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

    fn at_prime(
        &self,
        prime: u64,
        start: &Point,
        job: usize,
        monitor: &Monitor,
    ) -> Result<Option<Point>> {
        let mut random = self.random.for_job(job + 1);
        let search = RandomSearch { monitor, random: random.clone(), ..*self };
        for d in start.witness.size.. {
            let witness =
                Draw { prime, d, degree: 1 }.witness(self.pencil, |_| true, &mut random)?;
            match search.trial(prime, witness, None, &mut random)? {
                Examined::Best(point) => return Ok(Some(point)),
                Examined::Unusable => break,
                Examined::Short(_) => {}
            }
        }
        Ok(None)
    }

    fn random(&self) -> Option<Random> {
        Some(self.random.for_job(usize::MAX - 2))
    }
}
