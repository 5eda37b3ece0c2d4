//! The rank of a weighted matrix. Its witness is as large as the weights ask, but its subspace has
//! one vector for all the copies of a row.

use crate::error::{Error, Result};
use crate::methods::Prover;
use crate::methods::lift::{lift_sorted, seems_shrunk};
use crate::options::{Factorization, Method, Options};
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::arithmetic::{Narrow, Quotient, Wide, with_prime_field};
use crate::tools::evidence::{self, Factors};
use crate::tools::linalg::Lu;
use crate::tools::pencil::sampling::least_subspace;
use crate::tools::pencil::{Evaluated, Pencil, SizedPoint, Sizing, Sorted, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use ncrank_certs::internal::{Builder, Declared, Meter, Shapes, Term};
use ncrank_certs::{Certificate, Limits, Statement};
use num_bigint::BigInt;

/// A point at which T has its rank modulo a prime.
struct Best {
    rank: usize,
    factors: Factors,
    /// The least Y, and so the greatest U.
    subspace: Subspace<u64>,
}

/// A subspace over Q that was lifted for another matrix, perhaps the same with other weights.
pub struct Known {
    sorts: [Vec<u32>; 2],
    subspace: Subspace<BigInt>,
}

fn sorts_of(pencil: &Pencil) -> [Vec<u32>; 2] {
    [pencil.row_sorts.clone(), pencil.col_sorts.clone()]
}

impl Known {
    /// If it shrinks and has the dimensions of the least one, it is the least one.
    fn serves(&self, pencil: &Pencil, least: &Subspace<u64>, random: &mut Random) -> bool {
        self.sorts == sorts_of(pencil)
            && self.subspace.left.len() == least.left.len()
            && self
                .subspace
                .vectors()
                .map(|vector| vector[0].0)
                .eq(least.vectors().map(|vector| vector[0].0))
            && seems_shrunk(pencil, &self.subspace, random)
    }
}

struct Search<'a> {
    sorted: &'a Sorted<'a>,
    /// For each sort, the dimension 1 first.
    weights: Vec<usize>,
    monitor: &'a Monitor<'a>,
}

/// As `crate::solve`, with the least Y also where all weights are 1 and the statement has format 1.
/// The lift is saved if one of the `known` subspaces serves.
pub fn with_least_subspace(
    statement: Statement,
    options: &Options,
    known: &mut Vec<Known>,
) -> Result<Certificate> {
    let mut parts = statement.parts().clone();
    parts.shapes.get_or_insert_with(|| {
        Box::new(Shapes {
            cols: vec![1; statement.cols()],
            rows: vec![1; statement.rows()],
            sorts: vec!["n".into()],
            weights: vec![1],
            variables: vec![Declared::SQUARE; statement.variables().len()],
            definitions: Vec::new(),
        })
    });
    // With one sort of weight 1, both formats have the same evidence.
    let weighted = Statement::new(parts, &Meter::new(&Limits::none(), 0))?;
    let monitor = super::start(&weighted, options)?;
    Ok(Certificate { statement, ..solve(weighted, options, monitor, known)? })
}

pub fn solve(
    statement: Statement,
    options: &Options,
    mut monitor: Monitor,
    known: &mut Vec<Known>,
) -> Result<Certificate> {
    let sorted = Sorted::of(statement.parts())?;
    let named = sorted.pencil.shapes.iter().flat_map(|shapes| &shapes.weights);
    let weights: Vec<_> = [1].into_iter().chain(named.map(|weight| *weight as usize)).collect();
    let once = Sizing::new(&sorted.pencil, &weights)?;
    monitor.start(once.height().min(once.width()));
    monitor.offset = Some(0);
    let (search, mut random) = (
        Search { sorted: &sorted, weights, monitor: &monitor },
        Random::new(options.seed, &statement.digest()),
    );

    for round in 0.. {
        let (prime, d, point) = match options.method {
            Method::Auto => search.draw(round, &mut random)?,
            _ if round > 0 => {
                return Err(Error::Internal("the final witness fails the identity test".into()));
            }
            _ => search.by_copies(&statement, options)?,
        };
        let Some(Best { rank, mut factors, subspace }) = search.examine(prime, d, &point)? else {
            continue;
        };
        let subspace = if statement.field().prime().is_some() || subspace.left.is_empty() {
            subspace.to_integers()
        } else if let Some(old) =
            known.iter().find(|old| old.serves(&sorted.pencil, &subspace, &mut random))
        {
            old.subspace.clone()
        } else {
            let at = |prime, _: &[i64]| {
                Ok(search
                    .examine(prime, d, &point)?
                    .filter(|best| best.rank == rank)
                    .map(|best| best.subspace))
            };
            let Some(lifted) = lift_sorted(&sorted, at, &mut random, &monitor)? else { continue };
            known
                .push(Known { sorts: sorts_of(&sorted.pencil), subspace: lifted.subspace.clone() });
            lifted.subspace
        };
        monitor.at_most(rank);
        if options.factorization == Factorization::Rational {
            let sizing = Sizing::new(&sorted.pencil, &point.sizes)?;
            factors.make_rational(&sorted.pencil, &sizing, |x| &point.matrices[x], &monitor)?;
        }
        let (lower, upper) = (
            evidence::sized_lower(&sorted.pencil, &point, Some(d), factors),
            evidence::subspace(subspace),
        );
        return Ok(Certificate { statement, rank: rank as u32, lower, upper });
    }
    unreachable!("the rounds do not end")
}

impl Search<'_> {
    fn sizes(&self, d: usize) -> Vec<usize> {
        self.weights.iter().map(|weight| weight * d).collect()
    }

    /// A prime, a factor d and a random point. A failure may call for larger matrices or for a
    /// larger field, so each round tries more of one or of the other.
    fn draw(&self, round: usize, random: &mut Random) -> Result<(u64, usize, SizedPoint)> {
        let Some(prime) = self.sorted.pencil.field.prime() else {
            let prime = primes::random(
                if round.is_multiple_of(2) { Narrow::LARGEST_PRIME + 1 } else { LIFTING },
                random,
            );
            let d = round / 2 + 1;
            return Ok((
                prime,
                d,
                self.sorted.free_point(&self.sizes(d), || random.within(prime.min(1 << 12) / 2))?,
            ));
        };
        let safe_degree = (64 * self.sorted.pencil.rows as u64).ilog(prime) as usize + 1;
        let ways = (1..).flat_map(|d| {
            (1..=safe_degree)
                .filter(move |degree| d % degree == 0)
                .flat_map(move |degree| [(d, degree); 4])
        });
        let (d, degree) = ways.into_iter().nth(round).expect("the sizes do not end");
        let mut point = self.sorted.free_point(&self.sizes(d), || random.below(prime) as i64)?;
        if degree > 1 {
            // Each block of this size becomes the element of GF(p^degree) that its first row names.
            let extension = Quotient::new(&Wide::new(prime), degree);
            for (x, matrix) in point.matrices.iter_mut().enumerate() {
                let width = point.sizes[self.sorted.pencil.shape(x + 1).cols as usize];
                for corner in
                    (0..matrix.len()).step_by(degree).filter(|at| at / width % degree == 0)
                {
                    let element: Vec<_> =
                        matrix[corner..corner + degree].iter().map(|x| *x as u64).collect();
                    for (a, row) in extension.matrix(&element).into_iter().enumerate() {
                        matrix[corner + a * width..]
                            .iter_mut()
                            .zip(row)
                            .for_each(|(to, from)| *to = from as i64);
                    }
                }
            }
        }
        Ok((prime, d, point))
    }

    /// The deterministic methods know no weights. They get a matrix with as many copies of each row
    /// and column as its weight, in which each variable is a matrix of new variables.
    fn by_copies(
        &self,
        statement: &Statement,
        options: &Options,
    ) -> Result<(u64, usize, SizedPoint)> {
        let (pencil, weights) = (&self.sorted.pencil, &self.weights);
        let (once, mut builder) =
            (Sizing::new(pencil, weights)?, Builder::new(pencil.field, &Limits::none(), 0));
        let name = |x: usize, a: usize, b: usize| format!("x{x}_{a}_{b}");
        for Term { row, col, variable, coefficient } in pencil.terms.iter() {
            self.monitor.check()?;
            let (height, width) =
                (weights[pencil.row_sort(row as usize)], weights[pencil.col_sort(col as usize)]);
            crate::tools::memory::require(builder.terms.len() + height * width, 64, || {
                "a copy of each row for each unit of its weight".into()
            })?;
            for (a, b) in (0..height)
                .flat_map(|a| (0..width).map(move |b| (a, b)))
                .filter(|(a, b)| variable != 0 || a == b)
            {
                let variable = if variable == 0 {
                    0
                } else {
                    builder.variable(&name(variable as usize, a, b))
                };
                let (row, col) = (
                    once.first_row[row as usize] + a as u32,
                    once.first_col[col as usize] + b as u32,
                );
                builder.terms.push(Term { row, col, variable, coefficient: coefficient.clone() });
            }
        }
        let copied =
            builder.finish(once.height() as u32, once.width() as u32).map_err(Error::TooLarge)?;
        let prover = Prover { names: copied.variables(), digest: &statement.digest(), options };
        let best = prover.prove(&Pencil::of(copied.parts())?, self.monitor)?.point;
        let (d, mut point) =
            (best.witness.size, self.sorted.free_point(&self.sizes(best.witness.size), || 0)?);
        for (x, matrix) in point.matrices.iter_mut().enumerate().take(pencil.variables) {
            let width = point.sizes[pencil.shape(x + 1).cols as usize];
            for (at, entry) in matrix.iter_mut().enumerate() {
                let (row, col) = (at / width, at % width);
                let part = copied.variables().binary_search(&name(x + 1, row / d, col / d));
                *entry = part.map_or(0, |part| best.witness.row(part, row % d)[col % d]);
            }
        }
        Ok((best.prime, d, point))
    }

    fn examine(&self, prime: u64, d: usize, point: &SizedPoint) -> Result<Option<Best>> {
        with_prime_field!(prime, |field| {
            let Some(Evaluated { matrix, sizing, rows }) =
                self.sorted.at(field, point, self.monitor)?
            else {
                return Ok(None);
            };
            let lu = Lu::new(&field, rows, sizing.width(), self.monitor)?;
            self.monitor.log(|| {
                format!("{d} times the weights, modulo {prime}: T(p) has rank {}", lu.rank())
            });
            self.monitor.at_least(lu.rank().div_ceil(d));
            if !lu.rank().is_multiple_of(d) {
                return Ok(None);
            }
            let Some(subspace) =
                least_subspace(&matrix, &sizing, &lu, &mut Random::new(prime, ""))?
            else {
                return Ok(None);
            };
            Ok(Some(Best { rank: lu.rank() / d, factors: Factors::new(lu), subspace }))
        })
    }
}
