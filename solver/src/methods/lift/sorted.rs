//! The lift of a subspace of format 2. With scalars, its entries are polynomials.

use super::polynomials::{Interpolation, Vector};
use super::remainders::{Group, height_bits};
use crate::error::Result;
use crate::tools::arithmetic::primes::{self, LIFTING};
use crate::tools::pencil::{Sorted, Subspace};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use num_bigint::BigInt;
use rayon::prelude::*;
use std::collections::{BTreeSet, VecDeque};

/// After so many primes in a row that give no subspace, the one at the start was the unlucky one.
const PATIENCE: usize = 4;

/// A subspace whose columns are `index * monomials.len() + monomial`.
pub struct Polynomial {
    pub subspace: Subspace<BigInt>,
    pub monomials: Vec<Vec<u32>>,
}

/// `at` gives the least subspace modulo a prime, at these values of the scalars, if it is as good as
/// the one that is to be lifted. `None` if it hardly ever is.
pub fn lift_sorted(
    sorted: &Sorted,
    at: impl Fn(u64, &[i64]) -> Result<Option<Subspace<u64>>> + Sync,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Option<Polynomial>> {
    let (height, scalars) = (height_bits(&sorted.pencil), sorted.scalar_variables().len());
    let (mut groups, mut failures) = (Vec::<(Vec<Vec<u32>>, Group)>::new(), 0);
    let mut ready = VecDeque::new();
    for count in 1.. {
        if ready.is_empty() {
            monitor.phase(format!("lifting the subspace to Q, prime {count}"));
            monitor.advance(count, count + sorted.pencil.rows);
            let draw = |job| (primes::random(LIFTING, random), random.for_job(job));
            let jobs: Vec<_> = (count..=count + count / 8).map(draw).collect();
            let run = |(prime, random)| {
                let at = |values: &[i64]| at(prime, values);
                Ok((prime, Interpolation::new(prime, scalars, random, at).run()?))
            };
            ready = jobs.into_par_iter().map(run).collect::<Result<_>>()?;
        }
        let Some((prime, Some((left, vectors)))) = ready.pop_front() else {
            failures += 1;
            if failures == PATIENCE {
                break;
            }
            continue;
        };
        failures = 0;
        let (monomials, subspace) = flattened(left, vectors);
        let known =
            groups.iter().position(|(known, group)| *known == monomials && group.fits(&subspace));
        let index = known.unwrap_or_else(|| {
            groups.push((monomials.clone(), Group::new(&subspace)));
            groups.len() - 1
        });
        if let Some(subspace) = groups[index].1.add(prime, &subspace, Some(height), monitor)? {
            return Ok(Some(Polynomial { subspace, monomials }));
        }
    }
    Ok(None)
}

fn flattened(left: usize, vectors: Vec<Vector>) -> (Vec<Vec<u32>>, Subspace<u64>) {
    let monomials: BTreeSet<_> =
        vectors.iter().flatten().map(|((_, monomial), _)| monomial).collect();
    let monomials: Vec<_> = monomials.into_iter().cloned().collect();
    let column = |index: u32, monomial| {
        index * monomials.len() as u32 + monomials.partition_point(|other| other < monomial) as u32
    };
    let mut rows: Vec<_> = vectors
        .iter()
        .map(|vector| {
            vector.iter().map(|((index, monomial), x)| (column(*index, monomial), *x)).collect()
        })
        .collect();
    let right = rows.split_off(left);
    (monomials, Subspace { left: rows, right })
}
