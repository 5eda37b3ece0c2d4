//! Sums of vectors, reduced only when an entry is read.

use super::line::{Line, Row};
use crate::tools::arithmetic::FiniteField;
use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

/// A vector that is zero between uses, so that each use costs only what it touches.
pub struct Accumulator<F: FiniteField> {
    field: F,
    sums: Vec<F::Sum>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
    /// Columns that are all known to be touched.
    covered: Range<usize>,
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
            reported: 0,
            waiting: BinaryHeap::new(),
            work: 0,
        }
    }

    /// Adds `factor * row`.
    #[inline]
    pub fn add(&mut self, factor: F::Element, row: &[(u32, F::Element)]) {
        self.work += 3 * row.len() as u64 + 15;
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
                self.work += entries.len() as u64 / 4;
                let span = *first as usize..*first as usize + entries.len();
                self.field.accumulate_row(&mut self.sums[span.clone()], factor, entries);
                if span.start > self.covered.end || span.end < self.covered.start {
                    self.covered = span.start..span.start;
                }
                let (left, right) = (span.start..self.covered.start, self.covered.end..span.end);
                self.covered = span.start.min(left.end)..span.end.max(right.start);
                left.chain(right).for_each(|column| self.touch(column as u32));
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

    /// Makes it at least so long.
    pub fn reserve(&mut self, length: usize) {
        let length = length.max(self.sums.len());
        self.sums.resize(length, F::Sum::default());
        self.is_touched.resize(length, false);
    }

    pub fn touched(&self) -> usize {
        self.touched.len()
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
        let mut visited = 0;
        loop {
            waiting.extend(self.new_columns().iter().filter_map(|j| place(*j).map(Reverse)));
            let Some(Reverse(next)) = waiting.pop() else { break };
            visited += 1;
            if 12 * (visited + waiting.len()) > (end - next) as usize {
                self.work += u64::from(end - next);
                waiting.clear();
                (next..end).for_each(|number| visit(number, self));
                break;
            }
            self.work += 20;
            visit(next, self);
        }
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
        let mut touched = std::mem::take(&mut self.touched);
        self.work += 10 * touched.len() as u64 + 50;
        let (first, last) = touched.iter().fold((u32::MAX, 0), |(a, b), j| (a.min(*j), b.max(*j)));
        if touched.len() > 16 && touched.len() > (last - first) as usize / 8 {
            touched.clear();
            touched.extend((first..=last).filter(|column| self.is_touched[*column as usize]));
        } else {
            touched.sort_unstable();
        }
        let mut row = Row::with_capacity(touched.len());
        for column in touched.drain(..) {
            self.is_touched[column as usize] = false;
            row.extend(self.take(column).map(|entry| (column, entry)));
        }
        (self.touched, self.reported, self.covered) = (touched, 0, 0..0);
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
