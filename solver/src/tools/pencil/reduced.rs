//! The linear matrix over a finite field, and its value at a witness.

use super::{Pencil, Sizing, Witness, unpack};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Lu, Row};
use crate::tools::tuning::PARALLEL_FROM;
use crate::tools::{memory, progress::Monitor};
use rayon::prelude::*;

/// The sums of a row of T(p), and the columns and the letters of its terms.
type Scratch<F> = (Vec<<F as FiniteField>::Sum>, Vec<u32>, Vec<u32>);

pub struct Reduced<'a, F: FiniteField> {
    pub field: F,
    pub pencil: &'a Pencil<'a>,
    /// One for each term of the pencil.
    pub coefficients: Vec<F::Element>,
    pub monitor: &'a Monitor,
}

impl<'a, F: FiniteField> Reduced<'a, F> {
    /// `None` if the characteristic divides a denominator.
    pub fn new(field: F, pencil: &'a Pencil<'a>, monitor: &'a Monitor) -> Option<Self> {
        let (prime, mut coefficients) =
            (field.characteristic(), vec![field.zero(); pencil.terms.count()]);
        let reduce = |(chunk, residues): (usize, &mut [F::Element])| {
            let mut powers = Vec::new();
            for (residue, term) in residues.iter_mut().zip(chunk * PARALLEL_FROM..) {
                let coefficient = pencil.terms.coefficient.get(term);
                *residue = field.element(coefficient.residue_among(prime, &mut powers)?);
            }
            Some(())
        };
        coefficients.par_chunks_mut(PARALLEL_FROM).enumerate().try_for_each(reduce)?;
        Some(Self { field, pencil, coefficients, monitor })
    }

    /// The same, with the witness's values put in for the scalars.
    pub fn at(
        field: F,
        pencil: &'a Pencil<'a>,
        witness: &Witness<i64>,
        monitor: &'a Monitor,
    ) -> Option<Self> {
        let scalars = if pencil.scalar_terms.is_empty() { Vec::new() } else { pencil.scalars() };
        let values = Vec::from_iter(scalars.iter().map(|x| field.integer(witness.matrix(*x)[0])));
        Self::with_values(field, pencil, &values, monitor)
    }

    /// The same, with these values of the scalars.
    pub fn with_values(
        field: F,
        pencil: &'a Pencil<'a>,
        values: &[F::Element],
        monitor: &'a Monitor,
    ) -> Option<Self> {
        let mut matrix = Self::new(field.clone(), pencil, monitor)?;
        let monomials = pencil.monomials.iter().take_while(|_| !values.is_empty());
        let monomials =
            Vec::from_iter(monomials.map(|powers| field.monomial(values, powers.iter().copied())));
        for &(term, monomial) in &pencil.scalar_terms {
            matrix.coefficients[term] =
                field.multiply(matrix.coefficients[term], monomials[monomial]);
        }
        Some(matrix)
    }

    /// The rows of T(p), each sorted by column.
    pub async fn evaluate(
        &self,
        witness: &Witness<F::Element>,
        sizing: &Sizing,
    ) -> Result<Vec<Row<F::Element>>> {
        let (pencil, height, width) = (self.pencil, sizing.rows.total(), sizing.cols.total());
        let terms = pencil.terms.count().saturating_mul(height.div_ceil(pencil.rows));
        let filled = witness.entries.iter().filter(|entry| **entry != self.field.zero()).count();
        let area = terms.saturating_mul(width.div_ceil(pencil.cols));
        let share = filled as f64 / witness.entries.len().max(1) as f64;
        let entries = terms.max((area as f64 * share) as usize).min(height.saturating_mul(width));
        self.monitor
            .spend((area as u64).saturating_mul(3).saturating_add(50 * height as u64))
            .await?;
        memory::require(entries, 32, || format!("the {height} x {width} matrix at the witness"))?;
        let rows = (0..height)
            .into_par_iter()
            .with_min_len(height / (entries / PARALLEL_FROM + 1).min(16) + 1);
        let row = |scratch: &mut Scratch<F>, row: usize| {
            let i = sizing.rows.places[row].0 as usize;
            let (a, first) = (row - sizing.rows.first[i] as usize, &sizing.cols.first);
            // The inner loops are much faster with a size that the compiler knows.
            match (&witness.sizes[..], pencil.shapes) {
                ([_, 1], None) => self.row(witness, (i, a), scratch, |x| x, |j| (j, 1)),
                ([_, 2], None) => self.row(witness, (i, a), scratch, |x| 4 * x, |j| (2 * j, 2)),
                _ => {
                    let block = |j: usize| (first[j] as usize, (first[j + 1] - first[j]) as usize);
                    self.row(witness, (i, a), scratch, |x| witness.start(x), block)
                }
            }
        };
        Ok(rows.map_init(|| (vec![F::Sum::default(); width], vec![], vec![]), row).collect())
    }

    /// Row `a` of the block row `i`. `start` says where a variable is in the witness, and `block`
    /// gives the first column and the width of a block.
    #[inline(always)]
    fn row(
        &self,
        witness: &Witness<F::Element>,
        (i, a): (usize, usize),
        (sums, cols, letters): &mut Scratch<F>,
        start: impl Fn(usize) -> usize,
        block: impl Fn(usize) -> (usize, usize),
    ) -> Row<F::Element> {
        let (field, terms, sums) = (self.field.clone(), self.pencil.row(i), &mut sums[..]);
        let blocks =
            unpack(&self.pencil.terms.col, terms.clone(), cols).iter().map(|j| block(*j as usize));
        let letters = unpack(self.pencil.letters(), terms.clone(), letters);
        let (count, values) = (terms.len(), &witness.entries[..]);
        for (((first, width), letter), &coefficient) in
            blocks.clone().zip(letters).zip(&self.coefficients[terms])
        {
            match *letter as usize {
                0 => sums[first + a] = field.accumulate(sums[first + a], coefficient, field.one()),
                label => {
                    let entries = &values[start(label - 1) + a * width..][..width];
                    for (sum, entry) in sums[first..][..width].iter_mut().zip(entries) {
                        *sum = field.accumulate(*sum, coefficient, *entry);
                    }
                }
            }
        }
        let (most, length) = (blocks.clone().next().map_or(0, |block| count * block.1), sums.len());
        let mut row = Row::with_capacity(most.min(length));
        let mut settle = |(first, width): (usize, usize)| {
            let entries =
                sums[first..][..width].iter_mut().map(|sum| field.settle(std::mem::take(sum)));
            row.extend((first as u32..).zip(entries));
        };
        if count >= self.pencil.cols {
            settle((0, length));
        } else {
            let mut last = None;
            blocks.filter(|block| last.replace(*block) != Some(*block)).for_each(settle);
        }
        row.retain(|entry| entry.1 != field.zero());
        row
    }

    pub async fn factor(&self, witness: &Witness<F::Element>) -> Result<Lu<F>> {
        let lu = self.factor_groups(witness, &[]).await?;
        Ok(lu.unwrap_or_else(|_| unreachable!("there is no group to be singular")))
    }

    /// Takes its first pivots from the groups of rows with these ends. The inner error is the first
    /// group that is singular.
    pub async fn factor_groups(
        &self,
        witness: &Witness<F::Element>,
        ends: &[usize],
    ) -> Result<std::result::Result<Lu<F>, usize>> {
        let sizing = Sizing::new(self.pencil, &witness.sizes)?;
        let ends: Vec<_> = ends.iter().map(|end| sizing.rows.first[*end] as usize).collect();
        let rows = self.evaluate(witness, &sizing).await?;
        Lu::with_leading_blocks(&self.field, rows, sizing.cols.total(), &ends, self.monitor).await
    }
}
