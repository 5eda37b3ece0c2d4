//! A subspace that depends on scalars, from its values in a large finite field (Zippel).
//!
//! In reduced echelon form its entries are rational functions. Each vector is kept cleared of its
//! denominator, and the scalars are taken in one at a time. A monomial that is missing while the
//! later scalars are fixed stays missing, so the samples follow the number of terms, not the degrees.

use super::univariate::{Basis, Numbered, Univariate, value, weights};
use crate::error::{Error, Result};
use crate::methods::best_point::{Point, Test};
use crate::tools::pencil::{Pencil, Reduced, Subspace, closure::Route};
use crate::tools::random::Random;
use crate::tools::tuning::{SAMPLE, WORK_FOR_POLYNOMIALS};
use crate::tools::turns::finish;
use crate::tools::{memory, progress::Monitor};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Each scalar is a random anchor times a variable t. Sample j has t = base^j for the earlier ones.
#[derive(Clone)]
struct Term {
    exponents: Vec<u32>,
    coefficient: u64,
    /// The value of its monomial at the bases.
    root: u64,
}

struct Interpolation<'a, F> {
    field: &'a F,
    pencil: &'a Pencil<'a>,
    best: &'a Point,
    monitor: &'a Monitor,
    route: Route,
    /// What one sample costs, and what has been spent or is about to be.
    price: AtomicU64,
    spent: AtomicU64,
    /// The anchor and the base of each scalar.
    scalars: Vec<(u64, u64)>,
    /// The subspace at the anchors, whose entries are numbered through, and those of each vector.
    shape: Subspace<u64>,
    ranges: Vec<Range<usize>>,
    /// For each entry, its polynomial in the scalars that have been taken in.
    entries: Vec<Vec<Term>>,
    taken: Vec<usize>,
    /// Its powers weigh the entries of a vector.
    mixer: u64,
}

/// The entries at the points t = 2, 3, ... of one scalar.
type Samples = Vec<Vec<u64>>;

/// The subspace of `best`, as polynomials. `None` if its witness is not the best after all, or if a
/// sample was unlucky.
pub fn interpolate(
    field: &impl Numbered,
    pencil: &Pencil,
    best: &Point,
    mut random: Random,
    monitor: &Monitor,
) -> Result<Option<Subspace<u64>>> {
    let mut unit = || 1 + random.below(field.order() - 1);
    let scalars = (0..pencil.scalar_count()).map(|_| (unit(), unit())).collect();
    let (shape, (ranges, entries, taken, price, spent)) =
        (Subspace::new(vec![], vec![]), Default::default());
    let (route, mixer) = (best.route, unit());
    Interpolation {
        field,
        pencil,
        best,
        monitor,
        route,
        price,
        spent,
        scalars,
        shape,
        ranges,
        entries,
        taken,
        mixer,
    }
    .run()
}

impl<F: Numbered> Interpolation<'_, F> {
    /// The side of a matrix on which fewer entries depend on the parameters.
    fn simpler_side(&mut self) -> Result<()> {
        let (anchors, bases): (Vec<_>, Vec<_>) = self.scalars.iter().copied().unzip();
        let mut changes = [usize::MAX; 2];
        for from_right in [false, true] {
            self.route = Route { from_right, ..Route::PLAIN };
            if let Some((a, b)) =
                self.subspace_for(&anchors, None)?.zip(self.subspace_for(&bases, None)?)
            {
                let pairs = a.vectors().flatten().zip(b.vectors().flatten());
                changes[usize::from(from_right)] = pairs.filter(|(a, b)| a != b).count();
            }
        }
        self.route.from_right = changes[1] < changes[0];
        Ok(())
    }

    /// A matrix can need more terms than any machine holds. Without a time limit, that is said early.
    fn afford(&self, samples: usize, work: usize) -> Result<()> {
        let slowness = if self.field.order() == self.field.characteristic() { 1 } else { 4 };
        let work =
            self.price.load(Relaxed).saturating_mul(samples as u64).saturating_add(work as u64);
        let total =
            self.spent.fetch_add(work.min(WORK_FOR_POLYNOMIALS + 1), Relaxed).saturating_add(work);
        if self.pencil.parameters == 0
            || total <= WORK_FOR_POLYNOMIALS / slowness
            || self.monitor.has_time_limit()
        {
            return self.monitor.check();
        }
        let (terms, taken, all) = (
            self.entries.iter().map(Vec::len).sum::<usize>(),
            self.taken.len(),
            self.scalars.len(),
        );
        Err(Error::TooLarge(format!(
            "its polynomials have {terms} terms in the first {taken} of {all} scalars"
        )))
    }

    fn run(&mut self) -> Result<Option<Subspace<u64>>> {
        if self.pencil.parameters > 0 {
            self.simpler_side()?;
        }
        let Some(shape) = self.subspace_at(0, (0, 1), None)? else { return Ok(None) };
        let (field, count) = (self.field, self.scalars.len());
        let start: Vec<_> = shape.vectors().flatten().map(|entry| entry.1).collect();
        self.afford(count, count.saturating_mul(start.len()))?;
        self.require_room(start.len())?;
        self.entries = start
            .iter()
            .map(|x| vec![Term { exponents: vec![0; count], coefficient: *x, root: 1 }])
            .collect();
        let range = |end: &mut usize, vector: &Vec<_>| {
            Some(std::mem::replace(end, *end + vector.len())..*end)
        };
        (self.ranges, self.shape) = (shape.vectors().scan(0, range).collect(), shape.clone());

        // Many scalars give each entry only a power as a factor. One sample shows that, and which.
        let (base, most) = (self.scalars[0].1, self.pencil.rows.max(self.pencil.cols) as u32);
        let lowest = field.invert(field.power(base, most.into()));
        let logarithms: HashMap<_, _> =
            std::iter::successors(Some(lowest), |x| Some(field.multiply(*x, base)))
                .zip(0..=2 * most)
                .collect();
        let inverses: Vec<_> = start.iter().map(|x| field.invert(*x)).collect();
        let powers = |scalar| {
            let logarithm =
                |(x, inverse): (u64, &u64)| logarithms.get(&field.multiply(x, *inverse)).copied();
            Ok(self
                .sample(0, (scalar, base))?
                .and_then(|sample| sample.into_iter().zip(&inverses).map(logarithm).collect()))
        };
        let powers: Vec<Option<Vec<u32>>> =
            (0..count).into_par_iter().map(powers).collect::<Result<_>>()?;
        for (scalar, powers) in powers.into_iter().enumerate() {
            let Some(powers) = powers else {
                if self.take_in(scalar)?.is_none() {
                    return Ok(None);
                }
                continue;
            };
            for range in &self.ranges {
                let least = powers[range.clone()].iter().fold(most, |a, b| a.min(*b));
                range.clone().for_each(|e| {
                    self.entries[e]
                        .iter_mut()
                        .for_each(|term| term.exponents[scalar] = powers[e] - least)
                });
            }
        }
        self.flattened().map(Some)
    }

    fn require_room(&self, terms: usize) -> Result<()> {
        let purpose = || format!("a proof with {terms} terms in the scalars");
        Ok(memory::require(terms, 12 * self.scalars.len() + 200, purpose)?)
    }

    /// Sample j, where one more scalar has this t.
    fn subspace_at(
        &self,
        j: usize,
        (scalar, t): (usize, u64),
        goal: Option<[usize; 2]>,
    ) -> Result<Option<Subspace<u64>>> {
        let (field, mut factors) = (self.field, vec![1; self.scalars.len()]);
        self.taken.iter().for_each(|k| factors[*k] = field.power(self.scalars[*k].1, j as u64));
        factors[scalar] = t;
        let values = self.scalars.iter().zip(factors).map(|(x, t)| field.multiply(x.0, t));
        self.subspace_for(&Vec::from_iter(values), goal)
    }

    fn subspace_for(
        &self,
        values: &[u64],
        goal: Option<[usize; 2]>,
    ) -> Result<Option<Subspace<u64>>> {
        let (routes, monitor, witness) =
            ([self.route], self.monitor.with_new_clock(), &self.best.witness);
        let Some(matrix) = Reduced::with_values(self.field.clone(), self.pencil, values, &monitor)
        else {
            return Ok(None);
        };
        let lu = finish(matrix.factor(&witness.reduce(self.field)))?;
        let found =
            finish(Test { goal, ..Test::by(&routes) }.conclude(&matrix, witness.clone(), &lu))?
                .best();
        if goal.is_none() {
            self.price.store(monitor.clock.spent() + SAMPLE + 10 * values.len() as u64, Relaxed);
        }
        Ok(found.filter(|found| found.rank == self.best.rank).and_then(|found| found.subspace))
    }

    /// Its entries, unless they are not those of `shape`.
    fn sample(&self, j: usize, point: (usize, u64)) -> Result<Option<Vec<u64>>> {
        let found =
            self.subspace_at(j, point, Some([self.shape.left.len(), self.shape.right.len()]))?;
        let indices = |subspace: &Subspace<u64>| {
            Vec::from_iter(subspace.vectors().flatten().map(|entry| entry.0))
        };
        let found = found.filter(|found| indices(found) == indices(&self.shape));
        Ok(found.map(|found| found.vectors().flatten().map(|entry| entry.1).collect()))
    }

    fn samples(&self, j: usize, scalar: usize, points: Range<usize>) -> Result<Option<Samples>> {
        points.into_par_iter().map(|k| self.sample(j, (scalar, k as u64 + 1))).collect()
    }

    /// The polynomials in one more scalar that a vector has along line j. Their values at t = 1 are
    /// known, and fix the factor that the samples leave open.
    fn along(
        &self,
        vector: &Range<usize>,
        j: usize,
        samples: &Samples,
        basis: &Basis<F>,
        length: Option<usize>,
    ) -> Option<(usize, Vec<Univariate>)> {
        let field = self.field;
        let at_one = |terms: &Vec<Term>| {
            terms.iter().fold(0, |sum, term| {
                field.add(sum, field.multiply(term.coefficient, field.power(term.root, j as u64)))
            })
        };
        let known: Vec<_> = self.entries[vector.clone()].iter().map(at_one).collect();
        // A combination of the entries has the denominator of the whole vector.
        let mixed = |entries: &[u64]| value(field, entries, self.mixer);
        let first = field.multiply(mixed(&known), field.invert(known[0]));
        let mixed: Vec<_> = [first]
            .into_iter()
            .chain(samples.iter().map(|sample| mixed(&sample[vector.clone()])))
            .collect();
        let (length, denominator) = basis.fraction(&mixed, length)?;
        let scale = field.multiply(known[0], field.invert(value(field, &denominator, 1)));
        let factors: Vec<_> = (2..)
            .zip(samples)
            .map(|(t, _)| field.multiply(scale, value(field, &denominator, t)))
            .collect();
        let polynomial = |(entry, known): (usize, u64)| {
            let later = samples
                .iter()
                .zip(&factors)
                .map(|(sample, factor)| field.multiply(sample[entry], *factor));
            basis.through(&Vec::from_iter([known].into_iter().chain(later)))
        };
        Some((length, vector.clone().zip(known).map(polynomial).collect()))
    }

    /// `None` if a sample was unlucky.
    fn take_in(&mut self, scalar: usize) -> Result<Option<()>> {
        // The first line shows which vectors depend on the scalar, and their degrees.
        let (mut samples, mut vectors) = (Samples::new(), self.ranges.clone());
        let first: Vec<_> = loop {
            let end = samples.len() * 5 / 4 + 3;
            if end as u64 + 1 >= self.field.order() {
                return Ok(None);
            }
            self.afford(
                end - samples.len(),
                samples.len().pow(2).saturating_mul(self.entries.len() + 20),
            )?;
            memory::require(end, 8 * end, || format!("polynomials of degree {end}"))?;
            let Some(more) = self.samples(0, scalar, samples.len() + 1..end)? else {
                return Ok(None);
            };
            samples.extend(more);
            vectors.retain(|vector| samples[0][vector.clone()] != samples[1][vector.clone()]);
            let basis = Basis::new(self.field, samples.len() + 1);
            if let Some(first) = vectors
                .par_iter()
                .map(|vector| self.along(vector, 0, &samples, &basis, None))
                .collect()
            {
                break first;
            }
        };
        let points =
            first.iter().map(|(length, line)| length + line[0].len() - 1).max().unwrap_or(1);
        let (basis, (lengths, first)): (_, (Vec<_>, Vec<_>)) =
            (Basis::new(self.field, points), first.into_iter().unzip());
        let numbers: Vec<_> = vectors.iter().cloned().flatten().collect();
        // The lines so far, and the coefficients of t, t^2, ... that they have not yet shown.
        let mut lines = vec![first.concat()];
        let mut open: Vec<_> = lines[0]
            .iter()
            .enumerate()
            .flat_map(|(k, own)| (1..own.len()).map(move |power| (k, power)))
            .collect();
        let mut found = Vec::new();
        loop {
            let solve = |&(k, power): &(usize, usize)| {
                let sequence: Vec<_> =
                    lines.iter().map(|line| line[k].get(power).copied().unwrap_or(0)).collect();
                let roots: Vec<_> = self.entries[numbers[k]].iter().map(|term| term.root).collect();
                weights(self.field, &sequence, &roots)
                    .map(|terms| (numbers[k], power, terms))
                    .ok_or((k, power))
            };
            let terms = open.iter().map(|(k, _)| self.entries[numbers[*k]].len()).sum::<usize>();
            self.afford(0, 8 * terms * lines.len())?;
            let results: Vec<_> = open.par_iter().map(solve).collect();
            open = results.iter().filter_map(|result| result.as_ref().err().copied()).collect();
            found.extend(results.into_iter().flatten());
            if open.is_empty() {
                break;
            }
            let line = |j: usize| {
                let Some(samples) = self.samples(j, scalar, 1..points)? else { return Ok(None) };
                let parts = vectors
                    .iter()
                    .zip(&lengths)
                    .map(|(vector, length)| self.along(vector, j, &samples, &basis, Some(*length)));
                Ok(parts
                    .map(|part| Some(part?.1))
                    .collect::<Option<Vec<_>>>()
                    .map(|parts| parts.concat()))
            };
            memory::require(lines.len() * numbers.len(), 16 * points + 60, || {
                "the samples of the scalars".into()
            })?;
            let (count, terms) = (
                lines.len() / 4 + 1,
                numbers.iter().map(|k| self.entries[*k].len()).sum::<usize>(),
            );
            self.afford(count * points, count * (50 * terms + points * points * numbers.len()))?;
            let more: Option<Vec<_>> = (lines.len()..lines.len() * 5 / 4 + 1)
                .into_par_iter()
                .map(line)
                .collect::<Result<_>>()?;
            let Some(more) = more else { return Ok(None) };
            lines.extend(more);
        }
        self.require_room(found.iter().map(|part| part.2.len()).sum())?;
        // What had been one term is the sum of the new ones, and of the one without the scalar.
        let field = self.field;
        for (entry, power, weights) in found {
            let (terms, factor) =
                (&mut self.entries[entry], field.power(self.scalars[scalar].1, power as u64));
            for (old, coefficient) in weights {
                terms[old].coefficient = field.subtract(terms[old].coefficient, coefficient);
                let mut new = Term {
                    coefficient,
                    root: field.multiply(terms[old].root, factor),
                    ..terms[old].clone()
                };
                new.exponents[scalar] = power as u32;
                terms.push(new);
            }
        }
        numbers
            .into_iter()
            .for_each(|entry| self.entries[entry].retain(|term| term.coefficient != 0));
        self.taken.push(scalar);
        Ok(Some(()))
    }

    /// In the scalars themselves, with a column for each index and monomial. Each vector starts with 1.
    fn flattened(&self) -> Result<Subspace<u64>> {
        let monomials: BTreeSet<_> =
            self.entries.iter().flatten().map(|term| &term.exponents).collect();
        let (field, monomials) = (self.field, Vec::from_iter(monomials.into_iter().cloned()));
        if monomials.len().saturating_mul(self.pencil.rows.max(self.pencil.cols))
            > u32::MAX as usize
        {
            return Err(Error::TooLarge(format!(
                "the proof has {} monomials in the scalars, which are too many",
                monomials.len()
            )));
        }
        let inverses: Vec<_> = self.scalars.iter().map(|scalar| field.invert(scalar.0)).collect();
        let unscale =
            |exponents: &Vec<u32>| field.monomial(&inverses, (0..).zip(exponents.iter().copied()));
        let (scales, mut entries) =
            (Vec::from_iter(monomials.iter().map(unscale)), self.entries.iter());
        let subspace = self.shape.map(|vector| {
            let mut row = Vec::new();
            for (index, terms) in vector.iter().map(|entry| entry.0).zip(&mut entries) {
                for term in terms {
                    let k = monomials.partition_point(|other| *other < term.exponents);
                    row.push((
                        index * monomials.len() as u32 + k as u32,
                        field.multiply(term.coefficient, scales[k]),
                    ));
                }
            }
            row.sort_unstable();
            let scale = field.invert(row[0].1);
            row.into_iter().map(|(column, x)| (column, field.multiply(x, scale))).collect()
        });
        let has_scalars = monomials.iter().flatten().any(|power| *power > 0);
        Ok(Subspace { monomials: has_scalars.then_some(monomials), ..subspace })
    }
}
