//! A linear matrix of format 2, whose rows and columns have sorts, and its value at a point.

use super::{Pencil, Reduced, Sizing};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::Row;
use crate::tools::memory;
use crate::tools::progress::Monitor;
use ncrank_certs::internal::{Declared, Linear, Parts, Term, Terms};
use rayon::prelude::*;
use std::borrow::Cow;

pub struct Sorted<'a> {
    /// A scalar takes a value before anything else is done, so here its terms count as constants.
    pub pencil: Pencil<'a>,
    /// For each term, the scalar that it is multiplied by, or 0.
    scalars: Vec<u32>,
}

/// A matrix, row by row, for each label but the constant. A scalar has one entry.
#[derive(Clone)]
pub struct SizedPoint {
    /// For each sort, the dimension 1 first.
    pub sizes: Vec<usize>,
    pub matrices: Vec<Vec<i64>>,
}

/// T over a finite field with its scalars put in, and the rows of T(p).
pub struct Evaluated<'a, F: FiniteField> {
    pub matrix: Reduced<'a, F>,
    pub sizing: Sizing,
    pub rows: Vec<Row<F::Element>>,
}

impl<'a> Sorted<'a> {
    pub fn of(parts: &'a Parts) -> Result<Self> {
        let mut linear = Pencil::of(parts)?.linear;
        let is_scalar =
            |term: &Term| term.variable != 0 && linear.shape(term.variable as usize).is_scalar();
        let scalars = linear
            .terms
            .iter()
            .map(|term| if is_scalar(&term) { term.variable } else { 0 })
            .collect();
        let constant =
            |term: Term| if is_scalar(&term) { Term { variable: 0, ..term } } else { term };
        linear.terms = Cow::Owned(linear.terms.iter().map(constant).collect());
        Ok(Self { pencil: Pencil::new(linear), scalars })
    }

    /// The first rows and columns, up to the end of a group.
    pub fn leading(&self, end: usize) -> Sorted<'a> {
        let is_inside = |(term, _): &(Term, &u32)| (term.row.max(term.col) as usize) < end;
        let (terms, scalars): (Vec<_>, Vec<u32>) =
            self.pencil.terms.iter().zip(&self.scalars).filter(is_inside).unzip();
        let terms: Terms = terms.into_iter().collect();
        let (row_starts, terms, group_ends) =
            (terms.row_starts(end), Cow::Owned(terms), Vec::new());
        let linear = Linear {
            rows: end,
            cols: end,
            auxiliary: end,
            terms,
            row_starts,
            group_ends,
            ..self.pencil.linear.clone()
        };
        Sorted { pencil: Pencil::new(linear), scalars }
    }

    /// The number of sorts, the dimension 1 included.
    pub fn sorts(&self) -> usize {
        self.pencil.shapes.map_or(1, |shapes| shapes.sorts.len()) + 1
    }

    /// The variables that are scalars, counted from 0.
    pub fn scalar_variables(&self) -> Vec<usize> {
        (0..self.pencil.variables).filter(|x| self.pencil.shape(x + 1).is_scalar()).collect()
    }

    /// A point that ignores transposes and symmetry, and lets the dimension 1 have any size.
    pub fn free_point(
        &self,
        sizes: &[usize],
        mut entry: impl FnMut() -> i64,
    ) -> Result<SizedPoint> {
        let length = |x: Declared| {
            if x.is_scalar() {
                1
            } else {
                sizes[x.rows as usize].saturating_mul(sizes[x.cols as usize])
            }
        };
        let lengths = (1..=2 * self.pencil.variables).map(|label| length(self.pencil.shape(label)));
        memory::require(lengths.clone().fold(0, usize::saturating_add), 24, || {
            "the witness".into()
        })?;
        let matrices = lengths.map(|length| (0..length).map(|_| entry()).collect()).collect();
        Ok(SizedPoint { sizes: sizes.to_vec(), matrices })
    }

    /// A point as the statement means it.
    pub fn point(&self, sizes: &[usize], entry: impl FnMut() -> i64) -> Result<SizedPoint> {
        let (mut point, k) = (self.free_point(sizes, entry)?, self.pencil.variables);
        for x in 0..k {
            let shape = self.pencil.shape(x + 1);
            let (height, width) = (sizes[shape.rows as usize], sizes[shape.cols as usize]);
            let matrix = &mut point.matrices[x];
            if shape.symmetric {
                (0..height).for_each(|a| {
                    (0..a).for_each(|b| matrix[a * width + b] = matrix[b * width + a])
                });
            }
            let transpose =
                (0..matrix.len()).map(|at| matrix[at % height * width + at / height]).collect();
            point.matrices[k + x] = transpose;
        }
        Ok(point)
    }

    /// `None` if the characteristic divides a denominator.
    pub fn at<'b, F: FiniteField>(
        &'b self,
        field: F,
        point: &SizedPoint,
        monitor: &'b Monitor,
    ) -> Result<Option<Evaluated<'b, F>>> {
        monitor.check()?;
        let Some(mut matrix) = Reduced::new(field.clone(), &self.pencil, monitor) else {
            return Ok(None);
        };
        let values: Vec<Vec<_>> = point
            .matrices
            .iter()
            .map(|entries| entries.iter().map(|x| field.integer(*x)).collect())
            .collect();
        for (coefficient, scalar) in
            matrix.coefficients.iter_mut().zip(&self.scalars).filter(|pair| *pair.1 != 0)
        {
            *coefficient = field.multiply(*coefficient, values[*scalar as usize - 1][0]);
        }
        let (pencil, sizing) = (&self.pencil, Sizing::new(&self.pencil, &point.sizes)?);
        let (height, width) = (sizing.height(), sizing.width());
        let area = |term: Term| {
            point.sizes[pencil.row_sort(term.row as usize)]
                * if term.variable == 0 {
                    1
                } else {
                    point.sizes[pencil.col_sort(term.col as usize)]
                }
        };
        let entries = pencil
            .terms
            .iter()
            .map(area)
            .fold(0, usize::saturating_add)
            .min(height.saturating_mul(width));
        memory::require(entries, 32, || format!("the {height} x {width} matrix at the witness"))?;
        let row = |row: u32| {
            let ((i, a), mut entries) = (sizing.block(row), Row::new());
            let terms: Vec<_> = pencil.row(i as usize).collect();
            for block in terms.chunk_by(|first, second| pencil.col(*first) == pencil.col(*second)) {
                let (j, a) = (pencil.col(block[0]) as usize, a as usize);
                let mut sums = vec![F::Sum::default(); point.sizes[pencil.col_sort(j)]];
                for &term in block {
                    let (coefficient, size) = (matrix.coefficients[term], sums.len());
                    match pencil.variable(term) as usize {
                        0 => sums[a] = field.accumulate(sums[a], coefficient, field.one()),
                        label => field.accumulate_row(
                            &mut sums,
                            coefficient,
                            &values[label - 1][a * size..][..size],
                        ),
                    }
                }
                let settled =
                    (sizing.first_col[j]..).zip(sums.into_iter().map(|sum| field.settle(sum)));
                entries.extend(settled.filter(|entry| entry.1 != field.zero()));
            }
            entries
        };
        let rows = (0..height as u32)
            .into_par_iter()
            .with_min_len((height << 14) / entries.max(1) + 1)
            .map(row)
            .collect();
        Ok(Some(Evaluated { matrix, sizing, rows }))
    }
}
