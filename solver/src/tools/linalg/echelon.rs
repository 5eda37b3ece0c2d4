//! Independent sparse rows, each zero at the pivots of the rows before it.

use super::accumulator::Accumulator;
use super::line::{Line, Row};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::progress::Monitor;
use crate::tools::tuning::ROW_OVERHEAD;

const NO_PIVOT: u32 = u32::MAX;

#[derive(Clone)]
pub struct PivotRow<E> {
    pub column: u32,
    pub pivot: E,
    pub inverse: E,
    /// The other entries.
    pub tail: Line<E>,
}

#[derive(Clone)]
pub struct Echelon<F: FiniteField> {
    pub field: F,
    pub rows: Vec<PivotRow<F::Element>>,
    /// For each column, the row that has its pivot there.
    places: Vec<u32>,
    /// The entries of all rows, and how many of them reductions have gone through since `tidy` ran.
    stored: usize,
    traversed: usize,
    patience: usize,
}

/// `vector = multipliers * rows + remainder`, where the remainder is zero at every pivot.
pub struct Reduction<E> {
    pub multipliers: Row<E>,
    pub remainder: Row<E>,
}

impl<F: FiniteField> Echelon<F> {
    pub fn new(field: &F, width: usize) -> Self {
        Self {
            field: field.clone(),
            rows: Vec::new(),
            places: vec![NO_PIVOT; width],
            stored: 0,
            traversed: 0,
            patience: 4,
        }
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
        let inverse = if pivot == self.field.one() { pivot } else { self.field.invert(pivot) };
        self.push_row(PivotRow { column, pivot, inverse, tail });
    }

    pub fn push_row(&mut self, row: PivotRow<F::Element>) {
        self.places[row.column as usize] = self.rows.len() as u32;
        self.stored += row.tail.stored() + ROW_OVERHEAD;
        self.rows.push(row);
    }

    /// Adds a vector to the span, and returns whether it was outside. The pivot is in the column
    /// with the least key.
    pub fn insert(
        &mut self,
        vector: &[(u32, F::Element)],
        key: impl Fn(u32) -> u32,
        sums: &mut Accumulator<F>,
    ) -> bool {
        sums.add(self.field.one(), vector);
        let remainder = self.remainder_of(sums);
        let pivot = (0..remainder.len()).min_by_key(|index| key(remainder[*index].0));
        pivot.map(|index| self.push(remainder, index)).is_some()
    }

    /// The same span, with the pivots that this key picks.
    pub fn with_pivots(&mut self, key: fn(u32) -> u32, monitor: &Monitor) -> Result<&mut Self> {
        let is_picked =
            |row: &PivotRow<_>| row.tail.entries().all(|(j, _)| key(j) > key(row.column));
        if !self.rows.iter().all(is_picked) {
            let mut sums = Accumulator::new(&self.field, self.width());
            self.normalize(&mut sums, monitor)?;
            for row in std::mem::replace(self, Self::new(&self.field, self.width())).rows {
                monitor.check()?;
                self.insert(
                    &Row::from_iter(row.tail.entries().chain([(row.column, row.pivot)])),
                    key,
                    &mut sums,
                );
            }
        }
        Ok(self)
    }

    /// What is left of the sums outside the span. It ends their use.
    pub fn remainder_of(&mut self, sums: &mut Accumulator<F>) -> Row<F::Element> {
        let length = sums.added();
        let Reduction { multipliers, remainder } = self.reduce_sums(sums);
        // A short vector that went through many rows has followed a chain. The next one would too,
        // so the rows on it are reduced, as union-find shortens its paths.
        if multipliers.len() > 4 + 3 * length {
            self.shorten(multipliers.iter().map(|(place, _)| *place as usize), sums);
        }
        self.traversed += multipliers
            .iter()
            .map(|(place, _)| self.rows[*place as usize].tail.stored())
            .sum::<usize>();
        if self.traversed > self.patience.saturating_mul(self.stored) {
            self.tidy(sums);
        }
        remainder
    }

    /// Long rows often span a space whose reduced form is sparse. If this one is not, the next try
    /// comes much later.
    fn tidy(&mut self, sums: &mut Accumulator<F>) {
        self.shorten(0..self.rank(), sums);
        let stored = self.rows.iter().map(|row| row.tail.stored() + ROW_OVERHEAD).sum::<usize>();
        self.patience =
            if 8 * stored < 7 * self.stored { 4 } else { self.patience.saturating_mul(8) };
        (self.stored, self.traversed) = (stored, 0);
    }

    /// Reduces these rows from the last on. It stops where that has doubled them, since the reduced
    /// form of a sparse chain can be dense.
    fn shorten(
        &mut self,
        places: impl DoubleEndedIterator<Item = usize> + Clone,
        sums: &mut Accumulator<F>,
    ) {
        let mut room: usize = places.clone().map(|k| self.rows[k].tail.stored() + 1).sum();
        for place in places.rev() {
            room += self.rows[place].tail.stored();
            self.normalize_row(place, sums);
            let Some(left) = room.checked_sub(self.rows[place].tail.stored()) else { break };
            room = left;
        }
    }

    /// The last row, or the vector that it came from if that is no longer.
    pub fn newest_or(&self, vector: Row<F::Element>) -> Row<F::Element> {
        match self.rows.last().filter(|row| 2 * row.tail.stored() < vector.len()) {
            Some(row) => row.tail.entries().chain([(row.column, row.pivot)]).collect(),
            None => vector,
        }
    }

    /// The reduced echelon form, if each pivot is the first entry of its row.
    pub fn basis(&mut self, monitor: &Monitor) -> Result<Vec<Row<u64>>> {
        self.normalize(&mut Accumulator::new(&self.field, self.width()), monitor)?;
        let rows = self.places.iter().filter_map(|place| self.rows.get(*place as usize));
        let numbers = |row: &PivotRow<F::Element>| {
            [(row.column, 1)]
                .into_iter()
                .chain(row.tail.entries().map(|(j, x)| (j, x.into())))
                .collect()
        };
        Ok(rows.map(numbers).collect())
    }

    /// The vectors orthogonal to the rows. If each pivot is the last entry of its row, they are in
    /// reduced echelon form.
    pub fn annihilator(&mut self, monitor: &Monitor) -> Result<Vec<Row<u64>>> {
        self.normalize(&mut Accumulator::new(&self.field, self.width()), monitor)?;
        let unit =
            |column: u32| Vec::from_iter(self.place(column).is_none().then_some((column, 1)));
        let mut vectors: Vec<_> = (0..self.width() as u32).map(unit).collect();
        for row in self.places.iter().filter_map(|place| self.rows.get(*place as usize)) {
            for (column, entry) in row.tail.entries() {
                vectors[column as usize].push((row.column, self.field.negate(entry).into()));
            }
        }
        vectors.retain(|vector| !vector.is_empty());
        Ok(vectors)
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
        let mut multipliers = Vec::new();
        sums.in_order(
            self.rank() as u32,
            |column| self.place(column),
            |place, sums| {
                let row = &self.rows[place as usize];
                if let Some(entry) = sums.take(row.column) {
                    let factor = self.field.multiply(entry, row.inverse);
                    multipliers.push((place, factor));
                    sums.add_line(self.field.negate(factor), &row.tail);
                }
            },
        );
        Reduction { multipliers, remainder: sums.finish() }
    }

    /// Clears every pivot column in the other rows, and scales the pivots to 1.
    fn normalize(&mut self, sums: &mut Accumulator<F>, monitor: &Monitor) -> Result<()> {
        for index in (0..self.rank()).rev() {
            monitor.check()?;
            self.normalize_row(index, sums);
        }
        Ok(())
    }

    fn normalize_row(&mut self, index: usize, sums: &mut Accumulator<F>) {
        let row = &self.rows[index];
        if row.pivot == self.field.one() && row.tail.entries().all(|(j, _)| self.place(j).is_none())
        {
            return;
        }
        sums.add_line(self.rows[index].inverse, &self.rows[index].tail);
        let tail = Line::new(self.reduce_sums(sums).remainder);
        let row = &mut self.rows[index];
        (row.tail, row.pivot, row.inverse) = (tail, self.field.one(), self.field.one());
    }
}
