//! Sparse elimination that picks each pivot to keep the fill small, until the rest is dense.

use super::echelon::Echelon;
use super::line::{Line, Row};
use super::{matching::Pattern, triangular};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::tuning::{DENSE_ONE_IN, FEWEST_DENSE_ROWS, LONG_ROW};
use crate::tools::{memory, progress::Monitor};
use std::{cmp::Reverse, collections::BinaryHeap};

/// A row of the matrix during elimination.
pub struct ActiveRow<E> {
    pub id: u32,
    pub entries: Row<E>,
}

/// What elimination has produced so far. The matrix is `lower * upper` plus the active rows.
pub struct Factors<F: FiniteField> {
    /// For each row of the matrix, its multipliers in ascending order, without the diagonal's 1.
    pub lower: Vec<Row<F::Element>>,
    /// And those that it got afterwards, in a dense block.
    pub dense_lower: Vec<Line<F::Element>>,
    pub upper: Echelon<F>,
    /// For each row of `upper`, the row of the matrix that it came from.
    pub pivot_rows: Vec<u32>,
}

struct Active<E> {
    /// A row that is done is empty.
    rows: Vec<ActiveRow<E>>,
    /// For each column, how many rows have it, and a list that includes them.
    counts: Vec<u32>,
    holders: Vec<Vec<u32>>,
    /// Each column's diagonal block, once the pivots that cause no fill have run out.
    blocks: Vec<u32>,
    /// Columns by priority, and rows with one entry. Both may hold outdated items.
    shortest: BinaryHeap<Reverse<(u32, u32, u32)>>,
    singletons: Vec<u32>,
    /// The count with which each column is in `shortest`. It is at most the true one.
    queued: Vec<u32>,
    height: usize,
    width: usize,
    entries: usize,
}

/// Eliminates nonempty rows into `factors`, and returns those that are left when they are dense.
/// A row that is far longer than its pivots would be rewritten for each, so it goes to `waiting`.
pub async fn eliminate<F: FiniteField>(
    rows: Vec<ActiveRow<F::Element>>,
    factors: &mut Factors<F>,
    waiting: &mut Vec<ActiveRow<F::Element>>,
    monitor: &Monitor,
) -> Result<Vec<ActiveRow<F::Element>>> {
    if is_dense(rows.iter().map(|row| row.entries.len()).sum(), rows.len(), factors.upper.width()) {
        return Ok(rows);
    }
    let mut active = Active::new(rows, factors.upper.width());
    if !active.is_dense() {
        monitor.spend(40 * active.entries as u64 + 400 * active.height as u64).await?;
        active.index();
    }
    // For each column, its place among the pivot row's `values`. Those start with a zero for all others.
    let mut places = vec![0u32; active.counts.len()];
    let (mut values, mut multiples, zero) = (Vec::new(), Vec::new(), F::Element::default());
    let (mut work, mut approved) = (0, active.entries);
    while !active.is_dense()
        && let Some((index, column)) = active.choose(monitor)?
    {
        if work > 100_000 {
            monitor.advance(factors.upper.rank(), factors.upper.rank() + active.height);
            monitor.spend(std::mem::take(&mut work)).await?;
        }
        if active.entries > 2 * approved {
            approved = active.entries;
            memory::require(approved, 48, || "the fill of the sparse elimination".into())?;
        }
        let mut entries = std::mem::take(&mut active.rows[index].entries);
        let at = entries.iter().position(|entry| entry.0 == column).expect("the row has the pivot");
        active.height -= 1;
        entries.iter().for_each(|entry| active.forget(entry.0));
        factors.pivot_rows.push(active.rows[index].id);
        let (_, pivot) = entries.swap_remove(at);

        let (field, place, mut inverse) = (&factors.upper.field, factors.upper.rank(), None);
        entries.iter().zip(1..).for_each(|(entry, place)| places[entry.0 as usize] = place);
        values.splice(.., [zero].into_iter().chain(entries.iter().map(|entry| entry.1)));
        multiples.resize(values.len(), zero);
        for holder in std::mem::take(&mut active.holders[column as usize]) {
            let mut row = std::mem::take(&mut active.rows[holder as usize].entries);
            if row.len() > LONG_ROW.0 + LONG_ROW.1 * entries.len() {
                active.height -= 1;
                for &(column, _) in &row {
                    active.forget(column);
                    active.queue(column);
                }
                waiting.push(ActiveRow {
                    id: active.rows[holder as usize].id,
                    entries: std::mem::take(&mut row),
                });
            } else if let Some(at) = row.iter().position(|entry| entry.0 == column) {
                let inverse = *inverse.get_or_insert_with(|| field.invert(pivot));
                let factor = field.multiply(row.swap_remove(at).1, inverse);
                factors.lower[active.rows[holder as usize].id as usize]
                    .push((place as u32, factor));
                active.forget(column);
                work += 4 * (row.len() + entries.len()) as u64 + 100;
                field.subtract_multiple(&mut multiples, factor, &values);
                let (multiples, mut cancelled) = (&mut multiples[..], false);
                for (column, entry) in &mut row {
                    let multiple =
                        std::mem::take(&mut multiples[places[*column as usize] as usize]);
                    *entry = field.add(*entry, multiple);
                    cancelled |= *entry == zero;
                }
                // What the row has not taken is fill.
                for (multiple, &(column, _)) in multiples[1..].iter_mut().zip(&entries) {
                    if *multiple != zero {
                        row.push((column, std::mem::take(multiple)));
                        active.remember(holder, column);
                    }
                }
                if cancelled {
                    let zeros = row.extract_if(.., |entry| entry.1 == zero);
                    zeros.for_each(|entry| active.forget(entry.0));
                }
                match row.len() {
                    0 => active.height -= 1,
                    1 => active.singletons.push(holder),
                    _ => {}
                }
            }
            active.rows[holder as usize].entries = row;
        }
        for &(column, _) in &entries {
            places[column as usize] = 0;
            active.queue(column);
        }
        factors.upper.push_parts(column, pivot, Line::new(entries));
    }
    active.rows.retain(|row| !row.entries.is_empty());
    monitor.spend(work).await?;
    Ok(active.rows)
}

fn is_dense(entries: usize, height: usize, width: usize) -> bool {
    height >= FEWEST_DENSE_ROWS && entries * DENSE_ONE_IN > height.saturating_mul(width)
}

impl<E> Active<E> {
    fn new(rows: Vec<ActiveRow<E>>, columns: usize) -> Self {
        let mut counts = vec![0; columns];
        rows.iter().flat_map(|row| &row.entries).for_each(|entry| counts[entry.0 as usize] += 1);
        Self {
            height: rows.len(),
            width: counts.iter().filter(|count| **count > 0).count(),
            entries: rows.iter().map(|row| row.entries.len()).sum(),
            rows,
            counts,
            holders: Vec::new(),
            blocks: Vec::new(),
            shortest: BinaryHeap::new(),
            singletons: Vec::new(),
            queued: Vec::new(),
        }
    }

    fn index(&mut self) {
        self.holders = self.counts.iter().map(|n| Vec::with_capacity(*n as usize)).collect();
        for (row, index) in self.rows.iter().zip(0..) {
            row.entries.iter().for_each(|entry| self.holders[entry.0 as usize].push(index));
            if row.entries.len() == 1 {
                self.singletons.push(index);
            }
        }
        self.singletons.reverse();
        self.queue_columns();
    }

    fn queue_columns(&mut self) {
        let in_use =
            (0..self.counts.len() as u32).filter(|column| self.counts[*column as usize] > 0);
        self.shortest = in_use.map(|column| self.priority(column)).collect();
        self.queued =
            self.counts.iter().map(|count| if *count == 0 { u32::MAX } else { *count }).collect();
    }

    /// A column that has grown keeps its early place, and is moved back when its turn comes.
    fn queue(&mut self, column: u32) {
        let count = self.counts[column as usize];
        if (1..self.queued[column as usize]).contains(&count) {
            self.queued[column as usize] = count;
            self.shortest.push(self.priority(column));
        }
    }

    fn priority(&self, column: u32) -> Reverse<(u32, u32, u32)> {
        let count = self.counts[column as usize];
        let block = self.blocks.get(column as usize).filter(|_| count > 1);
        Reverse((block.copied().unwrap_or(0), count, column))
    }

    fn is_dense(&self) -> bool {
        is_dense(self.entries, self.height, self.width)
    }

    fn remember(&mut self, row: u32, column: u32) {
        self.width += usize::from(self.counts[column as usize] == 0);
        self.counts[column as usize] += 1;
        self.entries += 1;
        self.holders[column as usize].push(row);
    }

    fn forget(&mut self, column: u32) {
        self.counts[column as usize] -= 1;
        self.width -= usize::from(self.counts[column as usize] == 0);
        self.entries -= 1;
    }

    /// A row or column with one entry, which causes no fill. Or else the shortest row of the shortest
    /// column in the first block. Ties go to the diagonal, which keeps a symmetric pattern symmetric.
    fn choose(&mut self, monitor: &Monitor) -> Result<Option<(usize, u32)>> {
        while let Some(index) = self.singletons.pop() {
            if let [(column, _)] = self.rows[index as usize].entries[..] {
                return Ok(Some((index as usize, column)));
            }
        }
        while self.height > 0
            && let Some(Reverse((_, count, column))) = self.shortest.pop()
        {
            if count != self.queued[column as usize] {
                continue;
            }
            self.queued[column as usize] = u32::MAX;
            if count != self.counts[column as usize] {
                self.queue(column);
                continue;
            } else if count == 1 || !self.blocks.is_empty() {
                return Ok(self.best_row(column).map(|index| (index, column)));
            }
            let width = self.counts.len();
            let pattern = Pattern::new(
                width,
                self.rows.iter().map(|row| row.entries.iter().map(|entry| entry.0)),
            );
            self.blocks = triangular::blocks(&pattern, width, monitor)?;
            self.queue_columns();
        }
        Ok(None)
    }

    fn best_row(&self, column: u32) -> Option<usize> {
        let mut best: Option<((usize, bool), usize)> = None;
        for &index in &self.holders[column as usize] {
            let row = &self.rows[index as usize];
            let cost = (row.entries.len(), row.id != column);
            if best.is_none_or(|best| cost < best.0) && row.entries.iter().any(|e| e.0 == column) {
                best = Some((cost, index as usize));
            }
        }
        best.map(|(_, index)| index)
    }
}
