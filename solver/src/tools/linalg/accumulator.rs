//! Sums of vectors, reduced only when an entry is read.

use super::line::{Line, Row};
use crate::tools::arithmetic::FiniteField;
use crate::tools::tuning::FULL_ONE_IN;
use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

/// A vector that is zero between uses, so that each use costs only what it touches.
pub struct Accumulator<F: FiniteField> {
    field: F,
    sums: Vec<F::Sum>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
    /// Columns that are all known to be touched.
    covered: Range<usize>,
    /// The entries that were added in this use, with repeats.
    added: usize,
    /// So many columns are in use that no more are noted, and all are looked at instead.
    is_full: bool,
    reported: usize,
    waiting: BinaryHeap<Reverse<u32>>,
    /// In the steps of `Monitor::spend`.
    work: u64,
}

impl<F: FiniteField> Accumulator<F> {
    pub fn new(field: &F, length: usize) -> Self {
        let (sums, is_touched) = (vec![F::Sum::default(); length], vec![false; length]);
        Self {
            field: field.clone(),
            sums,
            is_touched,
            touched: Vec::new(),
            covered: 0..0,
            added: 0,
            is_full: false,
            reported: 0,
            waiting: BinaryHeap::new(),
            work: 0,
        }
    }

    /// Adds `factor * row`.
    #[inline(always)]
    pub fn add(&mut self, factor: F::Element, row: &[(u32, F::Element)]) {
        self.work += 3 * row.len() as u64 + 15;
        let (field, sums) = (&self.field, &mut self.sums[..]);
        for &(column, entry) in row {
            sums[column as usize] = field.accumulate(sums[column as usize], factor, entry);
        }
        if self.keeps_notes(row.len()) {
            row.iter().for_each(|entry| self.touch(entry.0));
        }
    }

    #[inline(always)]
    pub fn add_line(&mut self, factor: F::Element, line: &Line<F::Element>) {
        match line {
            Line::Sparse(row) => self.add(factor, row),
            Line::Dense(first, entries) => self.add_dense(factor, *first as usize, entries),
        }
    }

    fn add_dense(&mut self, factor: F::Element, first: usize, entries: &[F::Element]) {
        self.work += entries.len() as u64 / 4;
        let span = first..first + entries.len();
        self.field.accumulate_row(&mut self.sums[span.clone()], factor, entries);
        if self.keeps_notes(span.len()) {
            if span.start > self.covered.end || span.end < self.covered.start {
                self.covered = span.start..span.start;
            }
            let (left, right) = (span.start..self.covered.start, self.covered.end..span.end);
            self.covered = span.start.min(left.end)..span.end.max(right.start);
            left.chain(right).for_each(|column| self.touch(column as u32));
        }
    }

    /// Whether the columns of so many more entries are to be noted.
    #[inline]
    fn keeps_notes(&mut self, count: usize) -> bool {
        self.added += count;
        self.is_full =
            self.is_full || FULL_ONE_IN * self.touched.len().max(count) > self.sums.len();
        !self.is_full
    }

    #[inline]
    fn touch(&mut self, column: u32) {
        if !self.is_touched[column as usize] {
            self.is_touched[column as usize] = true;
            self.touched.push(column);
        }
    }

    /// Makes it at least so long.
    pub fn reserve(&mut self, length: usize) {
        let length = length.max(self.sums.len());
        self.sums.resize(length, F::Sum::default());
        self.is_touched.resize(length, false);
    }

    pub fn added(&self) -> usize {
        self.added
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The columns that came into use since the last call.
    fn new_columns(&mut self) -> &[u32] {
        &self.touched[std::mem::replace(&mut self.reported, self.touched.len())..]
    }

    /// Gives `visit` the numbers `place(column)` of the columns in use in ascending order, also those
    /// that come into use meanwhile. Once they are many, it is cheaper to visit all below `end`.
    #[inline]
    pub fn in_order(
        &mut self,
        end: u32,
        place: impl Fn(u32) -> Option<u32>,
        mut visit: impl FnMut(u32, &mut Self),
    ) {
        let mut waiting = std::mem::take(&mut self.waiting);
        let (mut visited, mut rest) = (0, 0..end);
        while !self.is_full && FULL_ONE_IN * (visited + waiting.len()) <= rest.len() {
            waiting.extend(self.new_columns().iter().filter_map(|j| place(*j).map(Reverse)));
            let Some(Reverse(next)) = waiting.pop() else {
                rest.start = end;
                break;
            };
            (visited, rest.start) = (visited + 1, next + 1);
            visit(next, self);
        }
        self.work += (20 * visited + rest.len()) as u64;
        waiting.clear();
        rest.for_each(|number| visit(number, self));
        self.waiting = waiting;
    }

    /// Removes one entry, and returns it unless it is zero.
    #[inline]
    pub fn take(&mut self, column: u32) -> Option<F::Element> {
        let sum = std::mem::take(&mut self.sums[column as usize]);
        if sum == F::Sum::default() {
            return None;
        }
        let entry = self.field.settle(sum);
        (entry != self.field.zero()).then_some(entry)
    }

    /// Ends a use, and returns the nonzero entries in order.
    pub fn finish(&mut self) -> Row<F::Element> {
        let (mut columns, zero) = (std::mem::take(&mut self.touched), F::Sum::default());
        self.work += 10 * columns.len() as u64 + 50;
        columns.retain(|column| {
            self.is_touched[*column as usize] = false;
            self.sums[*column as usize] != zero
        });
        let (first, last) = columns.iter().fold((u32::MAX, 0), |(a, b), j| (a.min(*j), b.max(*j)));
        let row = if self.is_full {
            self.take_range(0..self.sums.len())
        } else if columns.len() > 16 && FULL_ONE_IN * columns.len() > (last - first) as usize {
            self.take_range(first as usize..last as usize + 1)
        } else {
            columns.sort_unstable();
            let mut row = Row::with_capacity(columns.len());
            row.extend(columns.iter().filter_map(|j| Some((*j, self.take(*j)?))));
            row
        };
        columns.clear();
        (self.touched, self.reported, self.covered) = (columns, 0, 0..0);
        (self.added, self.is_full) = (0, false);
        row
    }

    fn take_range(&mut self, columns: Range<usize>) -> Row<F::Element> {
        let (sums, mut count) = (&mut self.sums[columns.clone()], 0);
        self.field.vectorize(
            #[inline(always)]
            |_| count = sums.iter().filter(|sum| **sum != F::Sum::default()).count(),
        );
        self.work += (sums.len() / 4 + 8 * count) as u64;
        let mut row = Row::with_capacity(count);
        let filled = sums.iter_mut().zip(columns).filter(|pair| *pair.0 != F::Sum::default());
        let entries =
            filled.take(count).map(|(sum, j)| (j as u32, self.field.settle(std::mem::take(sum))));
        row.extend(entries.filter(|entry| entry.1 != self.field.zero()));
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
