//! The linear matrix over a finite field, and its evaluation at a witness.

use super::{Pencil, Witness};
use crate::error::{Error, Result};
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Lu, Row};
use crate::tools::{memory, progress::Monitor};
use ncrank_certs::internal::Terms;
use rayon::prelude::*;

/// Below so many items, handing work to other threads costs more than it saves.
const PARALLEL_FROM: usize = 1 << 14;

pub struct Reduced<'a, F: FiniteField> {
    pub field: F,
    pub pencil: &'a Pencil<'a>,
    /// One for each term of the pencil.
    pub coefficients: Vec<F::Element>,
    pub monitor: &'a Monitor<'a>,
}

impl<'a, F: FiniteField> Reduced<'a, F> {
    /// `None` if the characteristic divides a denominator.
    pub fn new(field: F, pencil: &'a Pencil<'a>, monitor: &'a Monitor<'a>) -> Option<Self> {
        let prime = field.characteristic();
        let mut coefficients = vec![field.zero(); pencil.terms.count()];
        coefficients.par_chunks_mut(PARALLEL_FROM).enumerate().try_for_each(
            |(chunk, residues)| {
                for (residue, term) in residues.iter_mut().zip(chunk * PARALLEL_FROM..) {
                    *residue = field.element(pencil.terms.coefficient.get(term).residue(prime)?);
                }
                Some(())
            },
        )?;
        Some(Self { field, pencil, coefficients, monitor })
    }

    /// The rows of T(p) = A0 (x) I + A1 (x) p1 + ..., each sorted by column.
    pub fn evaluate(&self, witness: &Witness<F::Element>) -> Result<Vec<Row<F::Element>>> {
        self.monitor.check()?;
        let (pencil, d) = (self.pencil, witness.size);
        let (height, width) = (pencil.rows * d, pencil.cols * d);
        let purpose = || format!("the {height} x {width} matrix at a witness of size {d}");
        if height.max(width) >= u32::MAX as usize {
            return Err(Error::TooLarge(format!("{} has too many rows or columns", purpose())));
        }
        let filled = witness.entries.iter().filter(|entry| **entry != self.field.zero()).count();
        let per_term = filled.div_ceil(pencil.variables.max(1)).max(d);
        let entries = (pencil.terms.count() * per_term).min(height * width);
        self.monitor.spend((3 * pencil.terms.count() * d * d + 50 * height) as u64)?;
        memory::require(entries + 6 * (height + width), 32, purpose)?;

        let rows_per_task = (PARALLEL_FROM * height / entries.max(1)).max(1);
        let rows = (0..height).into_par_iter().with_min_len(rows_per_task);
        let scratch = || vec![F::Sum::default(); d];
        // With a size known to the compiler, the sums stay in registers.
        let row = |sums: &mut Vec<_>, row: usize| match d {
            1 => self.row(witness, row, 0, &mut [F::Sum::default(); 1]),
            2 => self.row(witness, row / 2, row % 2, &mut [F::Sum::default(); 2]),
            _ => self.row(witness, row / d, row % d, sums),
        };
        Ok(rows.map_init(scratch, row).collect())
    }

    /// Row `a` of the block row `i`. There is one of `sums` for each column of a block.
    #[inline(always)]
    fn row(
        &self,
        witness: &Witness<F::Element>,
        i: usize,
        a: usize,
        sums: &mut [F::Sum],
    ) -> Row<F::Element> {
        let (field, d, range) = (&self.field, sums.len(), self.pencil.row(i));
        let (Terms { col, variable, .. }, end) = (&*self.pencil.terms, range.end);
        let mut row = Row::with_capacity(range.len().min(self.pencil.cols) * d.min(2));
        let stacked = witness.entries.get(a * d..).unwrap_or_default();
        for (term, &coefficient) in range.clone().zip(&self.coefficients[range]) {
            match variable.get(term) as usize {
                0 => sums[a] = field.accumulate(sums[a], coefficient, field.one()),
                variable => {
                    for (sum, entry) in sums.iter_mut().zip(&stacked[(variable - 1) * d * d..]) {
                        *sum = field.accumulate(*sum, coefficient, *entry);
                    }
                }
            }
            if term + 1 == end || col.get(term + 1) != col.get(term) {
                for (sum, column) in sums.iter_mut().zip(col.get(term) as u32 * d as u32..) {
                    let entry = field.settle(std::mem::take(sum));
                    if entry != field.zero() {
                        row.push((column, entry));
                    }
                }
            }
        }
        row
    }

    pub fn factor(&self, witness: &Witness<F::Element>) -> Result<Lu<F>> {
        Lu::new(&self.field, self.evaluate(witness)?, self.pencil.cols * witness.size, self.monitor)
    }
}
