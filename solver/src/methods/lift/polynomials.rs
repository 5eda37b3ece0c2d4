//! A subspace that depends on scalars, from its values modulo a prime.
//!
//! In reduced echelon form, its entries are rational functions. They are found one scalar at a time:
//! with the later scalars fixed, each vector is cleared of its denominator and scaled to start with
//! 1. Its coefficients are then rational functions of the next scalar, and are treated alike.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, Wide};
use crate::tools::pencil::Subspace;
use crate::tools::random::Random;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// The index and the monomial of each term, in order, with its coefficient. The first is 1.
pub type Vector = Vec<((u32, Vec<u32>), u64)>;
/// The number of left vectors, and all vectors.
type Vectors = (usize, Vec<Vector>);
/// The coefficients from the lowest, without leading zeros.
type Univariate = Vec<u64>;

/// What the first interpolation in a scalar has learnt, so that the others need no spare points.
struct Degrees {
    points: usize,
    /// For each vector, the length of a numerator.
    numerators: Vec<usize>,
}

pub struct Interpolation<At> {
    field: Wide,
    random: Random,
    at: At,
    degrees: Vec<OnceLock<Degrees>>,
}

impl<At: Fn(&[i64]) -> Result<Option<Subspace<u64>>> + Sync> Interpolation<At> {
    pub fn new(prime: u64, scalars: usize, random: Random, at: At) -> Self {
        Self {
            field: Wide::new(prime),
            random,
            at,
            degrees: (0..scalars).map(|_| OnceLock::new()).collect(),
        }
    }

    /// `None` if a value was unlucky.
    pub fn run(&self) -> Result<Option<Vectors>> {
        self.with_fixed(&[])
    }

    /// The vectors as polynomials in the scalars before those that have these values.
    fn with_fixed(&self, fixed: &[i64]) -> Result<Option<Vectors>> {
        let Some(scalar) = (self.degrees.len() - fixed.len()).checked_sub(1) else {
            let constant = |row: &Vec<(u32, u64)>| {
                row.iter().map(|(index, x)| ((*index, Vec::new()), *x)).collect()
            };
            return Ok((self.at)(fixed)?
                .map(|found| (found.left.len(), found.vectors().map(constant).collect())));
        };
        let (mut random, mut points, mut samples) =
            (self.random.clone(), Vec::<u64>::new(), Vec::<Vectors>::new());
        (0..scalar).for_each(|_| _ = random.below(2));
        let (start, known) = (random.below(self.field.order()), self.degrees[scalar].get());
        loop {
            // The first sample comes alone, as it learns the degrees in the earlier scalars.
            let count = known.map_or(points.len() + 1 + points.len() / 8, |degrees| degrees.points);
            let sample = |k: usize| {
                let point = (start + k as u64) % self.field.order();
                Ok(self
                    .with_fixed(&[&[point as i64], fixed].concat())?
                    .map(|vectors| (point, vectors)))
            };
            let new: Option<Vec<_>> =
                (points.len()..count).into_par_iter().map(sample).collect::<Result<_>>()?;
            let Some(new) = new else { return Ok(None) };
            for (point, vectors) in new {
                points.push(point);
                samples.push(vectors);
            }
            let (left, first) = &samples[0];
            let is_alike = |(other_left, other): &Vectors| {
                other_left == left
                    && other.iter().map(|v| &v[0].0).eq(first.iter().map(|v| &v[0].0))
            };
            if !samples.iter().all(is_alike) {
                return Ok(None);
            }
            let basis = Basis::new(&self.field, &points);
            let fraction = |v: usize| {
                let mixed: Vec<_> = samples.iter().map(|sample| self.mixed(&sample.1[v])).collect();
                basis.fraction(&mixed, known.and_then(|degrees| degrees.numerators.get(v).copied()))
            };
            let Some(fractions) = (0..first.len()).map(fraction).collect::<Option<Vec<_>>>() else {
                if known.is_some() {
                    return Ok(None);
                }
                continue;
            };
            let points =
                fractions.iter().map(|(top, bottom)| top + bottom.len() - 1).max().unwrap_or(1);
            _ = self.degrees[scalar]
                .set(Degrees { points, numerators: fractions.iter().map(|f| f.0).collect() });
            let cleared = |(v, (_, bottom)): (usize, &(usize, Univariate))| {
                basis.cleared(samples.iter().map(|sample| &sample.1[v]), bottom)
            };
            return Ok(Some((
                *left,
                fractions.par_iter().enumerate().with_min_len(16).map(cleared).collect(),
            )));
        }
    }

    /// A fixed, scrambled combination of the terms. Its denominator is that of the whole vector.
    fn mixed(&self, vector: &Vector) -> u64 {
        let scramble = |state: u64, word: &u32| {
            (state ^ state >> 31 ^ u64::from(*word))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(27)
        };
        vector.iter().fold(0, |sum, ((index, monomial), x)| {
            let weight = monomial.iter().chain([index, &1]).fold(self.field.order(), scramble);
            self.field.add(sum, self.field.multiply(weight % self.field.order(), *x))
        })
    }
}

/// Lagrange's polynomials for some points.
struct Basis<'a> {
    field: &'a Wide,
    points: &'a [u64],
    /// The product of all x - point.
    vanishing: Univariate,
    lagrange: Vec<Univariate>,
}

impl<'a> Basis<'a> {
    fn new(field: &'a Wide, points: &'a [u64]) -> Self {
        let mut vanishing = vec![1];
        for point in points {
            let old = vanishing.clone();
            vanishing.insert(0, 0);
            field.subtract_multiple(&mut vanishing, *point, &old);
        }
        let mut basis = Self { field, points, vanishing, lagrange: Vec::new() };
        for point in points {
            let others = basis.divide(&mut basis.vanishing.clone(), &[field.negate(*point), 1]);
            let scale = field.invert(basis.value(&others, *point));
            basis.lagrange.push(others.into_iter().map(|x| field.multiply(x, scale)).collect());
        }
        basis
    }

    fn value(&self, polynomial: &[u64], point: u64) -> u64 {
        polynomial
            .iter()
            .rfold(0, |high, low| self.field.add(self.field.multiply(high, point), *low))
    }

    fn through(&self, values: &[u64]) -> Univariate {
        if values.iter().all(|value| *value == values[0]) {
            return trimmed(vec![values[0]]);
        }
        let mut sum = vec![0; self.points.len()];
        values.iter().zip(&self.lagrange).for_each(|(value, basis)| {
            self.field.subtract_multiple(&mut sum, self.field.negate(*value), basis)
        });
        trimmed(sum)
    }

    /// Returns the quotient, and leaves the remainder.
    fn divide(&self, dividend: &mut Univariate, divisor: &[u64]) -> Univariate {
        let inverse = self.field.invert(divisor[divisor.len() - 1]);
        let mut quotient = vec![0; (dividend.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.field.multiply(dividend[shift + divisor.len() - 1], inverse);
            self.field.subtract_multiple(&mut dividend[shift..], quotient[shift], divisor);
        }
        *dividend = trimmed(std::mem::take(dividend));
        quotient
    }

    /// The length of the numerator, and the denominator, of the rational function with these values.
    /// Without a known length, a point must be left over to confirm it.
    fn fraction(&self, values: &[u64], length: Option<usize>) -> Option<(usize, Univariate)> {
        let (mut previous, mut current) =
            ((self.vanishing.clone(), Vec::new()), (self.through(values), vec![1]));
        while !current.0.is_empty() {
            let (top, bottom) = (current.0.len(), current.1.len());
            if length.map_or(top + bottom <= self.points.len(), |length| top <= length) {
                return Some((top, current.1));
            }
            let quotient = self.divide(&mut previous.0, &current.0);
            previous.1.resize(quotient.len() + bottom - 1, 0);
            for (shift, factor) in quotient.into_iter().enumerate() {
                self.field.subtract_multiple(&mut previous.1[shift..], factor, &current.1);
            }
            std::mem::swap(&mut previous, &mut current);
        }
        None
    }

    /// The vector with these values at the points, times its denominator, with one more scalar.
    fn cleared<'b>(
        &self,
        samples: impl Iterator<Item = &'b Vector>,
        denominator: &[u64],
    ) -> Vector {
        let mut values = BTreeMap::new();
        for (k, sample) in samples.enumerate() {
            let scale = self.value(denominator, self.points[k]);
            for (term, x) in sample {
                values.entry(term).or_insert_with(|| vec![0; self.points.len()])[k] =
                    self.field.multiply(*x, scale);
            }
        }
        let mut vector = Vector::new();
        for ((index, monomial), values) in values {
            let terms = (0..).zip(self.through(&values)).filter(|term| term.1 != 0);
            vector
                .extend(terms.map(|(power, x)| ((*index, [&monomial[..], &[power]].concat()), x)));
        }
        let scale = self.field.invert(vector[0].1);
        vector.iter_mut().for_each(|term| term.1 = self.field.multiply(term.1, scale));
        vector
    }
}

fn trimmed(mut polynomial: Univariate) -> Univariate {
    polynomial.truncate(polynomial.iter().rposition(|x| *x != 0).map_or(0, |last| last + 1));
    polynomial
}
