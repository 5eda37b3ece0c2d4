//! Witnesses of small support. Starting from zero, each round gives values to a few variables that
//! lie on a shortest word with a nonzero coefficient, as an augmenting path adds edges to a matching.

use super::RandomSearch;
use super::words::Words;
use crate::error::{Error, Result};
use crate::methods::best_point::{Examined, Point, Test};
use crate::tools::arithmetic::{FiniteField, primes, with_prime_field};
use crate::tools::linalg::{Accumulator, Lu};
use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::{FEWEST_ZEROS, IDLE_ROUNDS, LONGEST_WORD, PROBE_LENGTH};
use crate::tools::turns::finish;

/// The terms of one variable.
#[derive(Default, Clone)]
struct Coefficient {
    /// The row and the number of each.
    terms: Vec<(u32, u32)>,
    /// Its rank is at most this.
    rank: usize,
}

struct Climb<'a> {
    search: &'a RandomSearch<'a>,
    random: Random,
    prime: u64,
    /// The largest first, as they raise the rank fastest, and otherwise in a random order. Each
    /// comes with the number of its variable.
    coefficients: Vec<(usize, Coefficient)>,
    witness: Witness<i64>,
    /// Words are sought up to this length. It grows when the identity test finds a longer one.
    depth: usize,
    best: usize,
    idle: usize,
}

/// It gives up when few terms are left at zero, as little can then be gained, or when memory is short.
pub async fn run(search: &RandomSearch<'_>, monitor: &Monitor) -> Result<Option<Point>> {
    let (pencil, mut random) = (search.pencil, search.random.for_job(usize::MAX - 1));
    let mut prime =
        pencil.field.prime().unwrap_or_else(|| primes::random(search.safe_primes(), &mut random));
    while pencil.terms.coefficient.others().iter().any(|x| x.residue(prime).is_none()) {
        prime = primes::random(primes::LIFTING, &mut random);
    }
    with_prime_field!(prime, |field| {
        let Some(matrix) = Reduced::new(field, pencil, monitor) else { return Ok(None) };
        let (coefficients, witness) =
            (coefficients(&matrix, &mut random), Witness::square(1, vec![0; pencil.variables]));
        let mut climb = Climb {
            search,
            random,
            prime,
            coefficients,
            witness,
            depth: PROBE_LENGTH,
            best: 0,
            idle: 0,
        };
        while climb.is_promising() {
            match climb.round(&matrix).await {
                Ok(None) => {}
                Err(Error::TooLarge(_)) => break,
                ended => return ended,
            }
        }
        Ok(None)
    })
}

impl Climb<'_> {
    fn is_promising(&self) -> bool {
        let terms =
            self.coefficients.iter().map(|(x, own)| (self.witness.uses(*x), own.terms.len()));
        let zeros: usize = terms.clone().filter(|pair| !pair.0).map(|pair| pair.1).sum();
        FEWEST_ZEROS * zeros >= terms.map(|pair| pair.1).sum()
    }

    async fn round<F: FiniteField>(&mut self, matrix: &Reduced<'_, F>) -> Result<Option<Point>> {
        let (d, monitor) = (self.witness.size, matrix.monitor);
        let lu = matrix.factor(&self.witness.reduce(&matrix.field)).await?;
        let (rank, bound) = (lu.rank(), self.search.bound * d);
        monitor.at_least(rank.div_ceil(d));
        monitor.log(|| {
            let used = (0..self.witness.variables()).filter(|x| self.witness.uses(*x)).count();
            format!(
                "witness of size {d} on {used} variables modulo {}: T(p) has rank {rank}",
                self.prime
            )
        });
        if rank == bound {
            return Ok(Some(self.search.covered(self.witness.clone(), lu)));
        }
        monitor.spend(40 * matrix.pencil.terms.count() as u64 + 300 * rank as u64).await?;
        let is_small_field = self.search.safe_degree(self.prime) > 1;
        let picks = self.picks(matrix, &lu, bound - rank, is_small_field).await?;
        (self.best, self.idle) =
            if rank > self.best { (rank, 0) } else { (self.best, self.idle + 1) };
        let is_stuck =
            picks.as_ref().is_some_and(|picks| picks.iter().all(|x| self.witness.uses(*x)));
        if is_stuck
            && self.needs_larger_matrices(matrix, &lu).await?
            && (!is_small_field || self.idle >= IDLE_ROUNDS)
        {
            let used: Vec<_> =
                (0..self.witness.variables()).filter(|x| self.witness.uses(*x)).collect();
            self.witness = Witness::from_fn(self.witness.variables(), d + 1, |_, _, _| 0);
            self.draw(&used);
            return Ok(None);
        }
        match picks {
            Some(picks) if !is_stuck || is_small_field && !picks.is_empty() => self.draw(&picks),
            Some(_) => self.widen(),
            None => {
                // Any witness needs this test, and a sparse one no more than others. So it is not counted.
                let matrix = Reduced::new(matrix.field.clone(), matrix.pencil, self.search.monitor)
                    .expect("it has been reduced");
                matrix.monitor.phase(format!("identity test at a sparse witness of size {d}"));
                let test = Test { keeps_factors: true, ..Test::by(self.search.routes) };
                match finish(test.conclude(&matrix, self.witness.clone(), &lu))? {
                    Examined::Best(point) => return Ok(Some(point)),
                    _ if self.depth < LONGEST_WORD => self.depth *= 4,
                    _ => self.widen(),
                }
            }
        }
        Ok(None)
    }

    fn draw(&mut self, variables: &[usize]) {
        let (d, prime) = (self.witness.size, self.prime);
        for x in variables {
            let may_be_zero = d > 1 || self.witness.uses(*x);
            let entry = || if may_be_zero { self.random.below(prime) } else { 1 + self.random.below(prime - 1) } as i64;
            self.witness.matrix_mut(*x).fill_with(entry);
        }
    }

    /// Where no word points the way, a quarter more variables get values.
    fn widen(&mut self) {
        let (used, unused): (Vec<_>, Vec<_>) =
            self.coefficients.iter().map(|pair| pair.0).partition(|x| self.witness.uses(*x));
        self.draw(&unused[..unused.len().min(used.len() / 4 + 1)]);
    }

    /// Whether the variables that have values would do better as larger matrices.
    async fn needs_larger_matrices<F: FiniteField>(
        &mut self,
        matrix: &Reduced<'_, F>,
        lu: &Lu<F>,
    ) -> Result<bool> {
        let is_used = |x| self.witness.uses(x);
        let mut walk = Words::new(matrix, &self.witness, lu, &mut self.random);
        for _ in 0..self.depth {
            if !walk.step(is_used, &mut self.random).await? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The variables at the end of the shortest nonzero words, as far as they are independent.
    /// Giving them values raises the rank, or shortens those words. `None` if no word is found.
    async fn picks<F: FiniteField>(
        &mut self,
        matrix: &Reduced<'_, F>,
        lu: &Lu<F>,
        mut missing: usize,
        may_redraw: bool,
    ) -> Result<Option<Vec<usize>>> {
        let (field, pencil, d) = (&matrix.field, matrix.pencil, self.witness.size);
        let transposed = lu.transposed();
        matrix.monitor.spend(10 * lu.entries() as u64).await?;
        let right = Words::new(matrix, &self.witness, &transposed, &mut self.random)
            .slice(pencil.cols, &mut self.random);
        let mut words = Words::new(matrix, &self.witness, lu, &mut self.random);
        let (mut spans, mut sums) = (
            [lu.upper.clone(), transposed.upper],
            Accumulator::new(field, d * pencil.rows.max(pencil.cols)),
        );
        let spread: Vec<_> =
            (0..d).map(|_| field.element(1 + self.random.below(self.prime - 1))).collect();
        let used = (0..pencil.variables).filter(|x| self.witness.uses(*x)).count();
        for length in 1..=self.depth {
            let left = words.slice(pencil.rows, &mut self.random);
            let (mut picks, mut is_found) = (Vec::new(), false);
            for (x, Coefficient { terms, rank }) in &self.coefficients {
                let entries = || {
                    terms.iter().map(|(i, term)| {
                        (*i, pencil.col(*term as usize), matrix.coefficients[*term as usize])
                    })
                };
                let add = |sum, (i, j, c): (u32, u32, _)| {
                    field.accumulate(sum, field.multiply(left[i as usize], c), right[j as usize])
                };
                // For a coefficient of rank one, the spans below decide without chance.
                let is_plain = *rank == 1 && d == 1 && length == 1;
                let is_hit = field.settle(entries().fold(F::Sum::default(), add)) != field.zero();
                is_found |= is_hit;
                let is_new = !self.witness.uses(*x);
                let is_too_much = picks.len() > used / 8 && 2 * missing < rank * d;
                if !(is_hit || is_plain && is_new) || if is_new { is_too_much } else { !may_redraw }
                {
                    continue;
                }
                let (first_row, first_col, _) = entries().next().expect("a variable has a term");
                let remainder = |side: usize| {
                    for (i, j, c) in entries() {
                        let (place, weight) = match side {
                            0 if is_plain => (j, field.element((i == first_row).into())),
                            _ if is_plain => (i, field.element((j == first_col).into())),
                            0 => (j, left[i as usize]),
                            _ => (i, right[j as usize]),
                        };
                        let block = (place * d as u32..).zip(&spread);
                        block.for_each(|(at, s)| sums.add(weight, &[(at, field.multiply(c, *s))]));
                    }
                    spans[side].remainder_of(&mut sums)
                };
                let sides: Vec<_> = (usize::from(length > 1)..2).map(remainder).collect();
                if sides.iter().all(|side| !side.is_empty()) {
                    spans
                        .iter_mut()
                        .rev()
                        .zip(sides.into_iter().rev())
                        .for_each(|(span, side)| span.push(side, 0));
                    missing = missing.saturating_sub(if is_new { rank * d } else { 0 });
                    picks.push(*x);
                }
                matrix.monitor.spend(sums.take_work()).await?;
            }
            matrix.monitor.spend(10 * pencil.terms.count() as u64).await?;
            if is_found || !picks.is_empty() {
                return Ok(Some(picks));
            } else if !words.step(|_| true, &mut self.random).await? {
                return Ok(Some(Vec::new()));
            } else if words.vector.is_empty() {
                break;
            }
        }
        Ok(None)
    }
}

fn coefficients<F: FiniteField>(
    matrix: &Reduced<F>,
    random: &mut Random,
) -> Vec<(usize, Coefficient)> {
    let (field, pencil): (_, &Pencil) = (&matrix.field, matrix.pencil);
    let mut all = vec![Coefficient::default(); pencil.variables + 1];
    for i in 0..pencil.rows {
        pencil.row(i).for_each(|term| {
            all[pencil.variable(term) as usize].terms.push((i as u32, term as u32))
        });
    }
    for Coefficient { terms, rank } in &mut all {
        let rows = || terms.chunk_by(|a, b| a.0 == b.0);
        let entry =
            |term: &(u32, u32)| (pencil.col(term.1 as usize), matrix.coefficients[term.1 as usize]);
        let first = rows().next().unwrap_or_default();
        let is_multiple = |row: &[(u32, u32)]| {
            let (a, b) = (entry(&first[0]).1, entry(&row[0]).1);
            let agrees = |(x, y): ((u32, _), (u32, _))| {
                x.0 == y.0 && field.multiply(x.1, b) == field.multiply(y.1, a)
            };
            row.len() == first.len()
                && first.iter().map(entry).zip(row.iter().map(entry)).all(agrees)
        };
        *rank = if rows().all(is_multiple) { 1 } else { rows().count() };
    }
    let mut all: Vec<_> =
        all.into_iter().skip(1).enumerate().filter(|pair| !pair.1.terms.is_empty()).collect();
    (1..all.len()).for_each(|last| all.swap(last, random.below(last as u64 + 1) as usize));
    all.sort_by_key(|pair| std::cmp::Reverse((pair.1.rank > 1).then_some(pair.1.terms.len())));
    all
}
