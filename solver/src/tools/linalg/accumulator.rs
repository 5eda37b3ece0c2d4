//! Sums of vectors, reduced only when an entry is read.

use super::line::{Line, Row};
use crate::tools::arithmetic::FiniteField;

/// A vector that is zero between uses, so that each use costs only what it touches.
pub struct Accumulator<F: FiniteField> {
    field: F,
    sums: Vec<F::Sum>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
    reported: usize,
}

impl<F: FiniteField> Accumulator<F> {
    pub fn new(field: &F, length: usize) -> Self {
        let (sums, is_touched) = (vec![F::Sum::default(); length], vec![false; length]);
        Self { field: field.clone(), sums, is_touched, touched: Vec::new(), reported: 0 }
    }

    /// Adds `factor * row`.
    #[inline]
    pub fn add(&mut self, factor: F::Element, row: &[(u32, F::Element)]) {
        for &(column, entry) in row {
            let sum = &mut self.sums[column as usize];
            *sum = self.field.accumulate(*sum, factor, entry);
            self.touch(column);
        }
    }

    #[inline]
    pub fn add_line(&mut self, factor: F::Element, line: &Line<F::Element>) {
        match line {
            Line::Sparse(row) => self.add(factor, row),
            Line::Dense(first, entries) => {
                let span = *first as usize..*first as usize + entries.len();
                self.field.accumulate_row(&mut self.sums[span.clone()], factor, entries);
                // Without an early exit, this test is vector code too.
                if !self.is_touched[span.clone()].iter().fold(true, |all, touched| all & touched) {
                    span.for_each(|column| self.touch(column as u32));
                }
            }
        }
    }

    #[inline]
    fn touch(&mut self, column: u32) {
        if !self.is_touched[column as usize] {
            self.is_touched[column as usize] = true;
            self.touched.push(column);
        }
    }

    /// The columns that came into use since the last call.
    pub fn new_columns(&mut self) -> &[u32] {
        &self.touched[std::mem::replace(&mut self.reported, self.touched.len())..]
    }

    /// Removes one entry, and returns it unless it is zero.
    #[inline]
    pub fn take(&mut self, column: u32) -> Option<F::Element> {
        let entry = self.field.settle(std::mem::take(&mut self.sums[column as usize]));
        (entry != self.field.zero()).then_some(entry)
    }

    /// Ends a use, and returns the nonzero entries in order.
    pub fn finish(&mut self) -> Row<F::Element> {
        let mut touched = std::mem::take(&mut self.touched);
        let mut row = Row::with_capacity(touched.len());
        for column in touched.drain(..) {
            self.is_touched[column as usize] = false;
            row.extend(self.take(column).map(|entry| (column, entry)));
        }
        (self.touched, self.reported) = (touched, 0);
        row.sort_by_key(|entry| entry.0);
        row
    }

    /// `vector * matrix`.
    pub fn product(
        &mut self,
        vector: &[(u32, F::Element)],
        matrix: &[Line<F::Element>],
    ) -> Row<F::Element> {
        vector.iter().for_each(|(row, factor)| self.add_line(*factor, &matrix[*row as usize]));
        self.finish()
    }
}
