//! Independent sparse rows, each zero at the pivots of the rows before it.

use super::accumulator::Accumulator;
use super::line::{Line, Row};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::progress::Monitor;
use std::{cmp::Reverse, collections::BinaryHeap};

const NO_PIVOT: u32 = u32::MAX;

pub struct PivotRow<E> {
    pub column: u32,
    pub pivot: E,
    pub inverse: E,
    /// The other entries.
    pub tail: Line<E>,
}

pub struct Echelon<F: FiniteField> {
    pub field: F,
    pub rows: Vec<PivotRow<F::Element>>,
    /// For each column, the row that has its pivot there.
    places: Vec<u32>,
}

/// `vector = multipliers * rows + remainder`, where the remainder is zero at every pivot.
pub struct Reduction<E> {
    pub multipliers: Row<E>,
    pub remainder: Row<E>,
}

impl<F: FiniteField> Echelon<F> {
    pub fn new(field: &F, width: usize) -> Self {
        Self { field: field.clone(), rows: Vec::new(), places: vec![NO_PIVOT; width] }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.places.len()
    }

    pub fn place(&self, column: u32) -> Option<u32> {
        Some(self.places[column as usize]).filter(|place| *place != NO_PIVOT)
    }

    pub fn truncate(&mut self, count: usize) {
        for row in self.rows.drain(count.min(self.rows.len())..) {
            self.places[row.column as usize] = NO_PIVOT;
        }
    }

    /// Adds a row that is zero at all pivots so far, with its entry at `index` as the pivot.
    pub fn push(&mut self, mut row: Row<F::Element>, index: usize) {
        let (column, pivot) = row.remove(index);
        self.push_parts(column, pivot, Line::new(row));
    }

    pub fn push_parts(&mut self, column: u32, pivot: F::Element, tail: Line<F::Element>) {
        self.places[column as usize] = self.rows.len() as u32;
        let inverse = if pivot == self.field.one() { pivot } else { self.field.invert(pivot) };
        self.rows.push(PivotRow { column, pivot, inverse, tail });
    }

    /// Adds a vector to the span, and returns whether it was outside. `choose` picks the pivot by
    /// its index among so many entries, in ascending order of their columns.
    pub fn insert(
        &mut self,
        vector: &[(u32, F::Element)],
        choose: fn(usize) -> usize,
        sums: &mut Accumulator<F>,
    ) -> bool {
        let Reduction { multipliers, remainder } = self.reduce(vector, sums);
        // A short vector that went through many rows has followed a chain. The next one would too,
        // so the rows on it are reduced, as union-find shortens its paths.
        if multipliers.len() > 16 + 4 * vector.len() {
            multipliers
                .iter()
                .rev()
                .for_each(|(place, _)| self.normalize_row(*place as usize, sums));
        }
        let length = remainder.len();
        if length > 0 {
            self.push(remainder, choose(length));
        }
        length > 0
    }

    /// Both parts come out in ascending order.
    pub fn reduce(
        &self,
        vector: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Reduction<F::Element> {
        sums.add(self.field.one(), vector);
        self.reduce_sums(sums)
    }

    fn reduce_sums(&self, sums: &mut Accumulator<F>) -> Reduction<F::Element> {
        let (mut waiting, mut multipliers) = (BinaryHeap::new(), Vec::new());
        loop {
            waiting.extend(sums.new_columns().iter().filter_map(|j| self.place(*j).map(Reverse)));
            let Some(Reverse(place)) = waiting.pop() else { break };
            let row = &self.rows[place as usize];
            if let Some(entry) = sums.take(row.column) {
                let factor = self.field.multiply(entry, row.inverse);
                multipliers.push((place, factor));
                sums.add_line(self.field.negate(factor), &row.tail);
            }
        }
        Reduction { multipliers, remainder: sums.finish() }
    }

    /// Clears every pivot column in the other rows, and scales the pivots to 1.
    pub fn normalize(&mut self, sums: &mut Accumulator<F>, monitor: &Monitor) -> Result<()> {
        for index in (0..self.rank()).rev() {
            monitor.check()?;
            self.normalize_row(index, sums);
        }
        Ok(())
    }

    fn normalize_row(&mut self, index: usize, sums: &mut Accumulator<F>) {
        sums.add_line(self.rows[index].inverse, &self.rows[index].tail);
        let tail = Line::new(self.reduce_sums(sums).remainder);
        let row = &mut self.rows[index];
        (row.tail, row.pivot, row.inverse) = (tail, self.field.one(), self.field.one());
    }
}
