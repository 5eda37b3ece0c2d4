//! The LU factorization of any matrix, sparse first and dense at the end, and solving with it.

use super::accumulator::Accumulator;
use super::dense::{self, DenseRow};
use super::echelon::{Echelon, PivotRow};
use super::line::{Line, Row};
use super::markowitz::{self, ActiveRow, Factors};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::turns::finish;
use crate::tools::{memory, progress::Monitor};
use rayon::prelude::*;

pub type Lu<F> = Factors<F>;

impl<F: FiniteField> Lu<F> {
    pub fn new(
        field: &F,
        rows: Vec<Row<F::Element>>,
        width: usize,
        monitor: &Monitor,
    ) -> Result<Self> {
        let lu = finish(Self::with_leading_blocks(field, rows, width, &[], monitor))?;
        Ok(lu.unwrap_or_else(|_| unreachable!("there is no block to be singular")))
    }

    /// Takes its first pivots from the diagonal blocks with these ends, in order.
    /// The inner error is the first block that is singular when its turn comes.
    pub async fn with_leading_blocks(
        field: &F,
        rows: Vec<Row<F::Element>>,
        width: usize,
        ends: &[usize],
        monitor: &Monitor,
    ) -> Result<std::result::Result<Self, usize>> {
        let (lower, dense_lower) =
            (vec![Row::new(); rows.len()], vec![Line::default(); rows.len()]);
        let mut lu =
            Self { lower, dense_lower, upper: Echelon::new(field, width), pivot_rows: Vec::new() };
        let mut rows = rows.into_iter().zip(0..).map(|(entries, id)| ActiveRow { id, entries });
        let mut sums = Accumulator::new(field, width);
        for mut row in rows.by_ref().take(ends.last().copied().unwrap_or(0)) {
            monitor.check()?;
            lu.catch_up(&mut row, &mut sums);
            let block = ends.partition_point(|end| *end <= row.id as usize);
            if row.entries.first().is_none_or(|entry| entry.0 as usize >= ends[block]) {
                return Ok(Err(block));
            }
            lu.pivot_rows.push(row.id);
            lu.upper.push(row.entries, 0);
        }

        let mut waiting: Vec<_> = rows.collect();
        while !waiting.is_empty() {
            if lu.rank() > 0 {
                for row in &mut waiting {
                    lu.catch_up(row, &mut sums);
                    monitor.spend(sums.take_work()).await?;
                }
            }
            waiting.retain(|row| !row.entries.is_empty());
            let core =
                markowitz::eliminate(std::mem::take(&mut waiting), &mut lu, &mut waiting, monitor)
                    .await?;
            lu.finish_densely(core, monitor).await?;
        }
        Ok(Ok(lu))
    }

    pub fn rank(&self) -> usize {
        self.upper.rank()
    }

    pub fn entries(&self) -> usize {
        let lower =
            self.lower.iter().map(Vec::len).chain(self.dense_lower.iter().map(Line::stored));
        lower.chain(self.upper.rows.iter().map(|row| row.tail.stored() + 1)).sum()
    }

    /// The factorization of the transposed matrix.
    pub fn transposed(&self) -> Self {
        let field = &self.upper.field;
        let (mut lower, mut tails) =
            (vec![Row::new(); self.upper.width()], vec![Row::new(); self.rank()]);
        for (row, place) in self.upper.rows.iter().zip(0..) {
            row.tail
                .entries()
                .for_each(|(j, x)| lower[j as usize].push((place, field.multiply(x, row.inverse))));
        }
        for ((sparse, dense), i) in self.lower.iter().zip(&self.dense_lower).zip(0..) {
            for (place, x) in sparse.iter().copied().chain(dense.entries()) {
                tails[place as usize]
                    .push((i, field.multiply(x, self.upper.rows[place as usize].pivot)));
            }
        }
        let mut upper = Echelon::new(field, self.lower.len());
        for ((tail, row), column) in tails.into_iter().zip(&self.upper.rows).zip(&self.pivot_rows) {
            upper.push_row(PivotRow { column: *column, tail: Line::new(tail), ..*row });
        }
        Self {
            lower: vec![Row::new(); lower.len()],
            dense_lower: lower.into_iter().map(Line::new).collect(),
            upper,
            pivot_rows: self.upper.rows.iter().map(|row| row.column).collect(),
        }
    }

    /// Keeps at most so many pivots. Only the factors of their minor stay meaningful.
    pub fn truncated(mut self, count: usize) -> Self {
        self.pivot_rows.truncate(count);
        self.upper.truncate(count);
        self
    }

    fn catch_up(&mut self, row: &mut ActiveRow<F::Element>, sums: &mut Accumulator<F>) {
        let reduction = self.upper.reduce(&row.entries, sums);
        self.lower[row.id as usize].extend(reduction.multipliers);
        row.entries = reduction.remainder;
    }

    async fn finish_densely(
        &mut self,
        rows: Vec<ActiveRow<F::Element>>,
        monitor: &Monitor,
    ) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let (field, before) = (self.upper.field.clone(), self.rank() as u32);
        let (mut places, mut unseen) =
            (vec![0u32; self.upper.width()], self.upper.width() - self.rank());
        for (column, _) in rows.iter().flat_map(|row| &row.entries) {
            unseen -= usize::from(std::mem::replace(&mut places[*column as usize], 1) == 0);
            if unseen == 0 {
                break;
            }
        }
        let mut columns: Vec<u32> = (0..).zip(&places).filter(|c| *c.1 == 1).map(|c| c.0).collect();
        columns.iter().zip(0..).for_each(|(column, place)| places[*column as usize] = place);
        let (height, width) = (rows.len(), columns.len());
        let purpose = || format!("eliminating a dense {height} x {width} block");
        // The checker will multiply the factors out, which is counted too.
        let area = height as u64 * width as u64;
        monitor.spend(area.saturating_mul(height.min(width) as u64 / 32 + 10)).await?;
        memory::require(height * width, 16 + 4 * size_of::<F::Element>(), purpose)?;

        let pack = |row: ActiveRow<_>| {
            let mut entries = vec![field.zero(); width];
            row.entries.iter().for_each(|e| entries[places[e.0 as usize] as usize] = e.1);
            DenseRow { id: row.id, entries }
        };
        let mut rows: Vec<_> = rows.into_par_iter().map(pack).collect();
        let swaps = dense::factor(&field, &mut rows, monitor)?;
        swaps.iter().enumerate().for_each(|(column, other)| columns.swap(column, *other));

        // From this place on the columns are neighbours, so a row's entries can stay as they are.
        let in_order =
            columns.windows(2).rposition(|two| two[0] + 1 != two[1]).map_or(0, |at| at + 1);
        for (index, DenseRow { id, mut entries }) in rows.into_iter().enumerate() {
            if index < swaps.len() {
                let (tail, after) = (entries.split_off(index + 1), &columns[index + 1..]);
                let tail = match after.first() {
                    Some(first) if index + 1 >= in_order => Line::Dense(*first, tail),
                    _ => Line::new(
                        after.iter().copied().zip(tail).filter(|e| e.1 != field.zero()).collect(),
                    ),
                };
                self.pivot_rows.push(id);
                self.upper.push_parts(columns[index], entries[index], tail);
            }
            entries.truncate(index.min(swaps.len()));
            self.dense_lower[id as usize] = Line::Dense(before, entries);
        }
        Ok(())
    }

    /// An accumulator that is long enough for `solve` and `kernel_vector`.
    pub fn accumulator(&self) -> Accumulator<F> {
        Accumulator::new(&self.upper.field, self.upper.width())
    }

    /// The x that is zero outside the pivot rows and has `x * matrix = target`, if there is one.
    pub fn solve(
        &self,
        target: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Option<Row<F::Element>> {
        let reduction = self.upper.reduce(target, sums);
        reduction.remainder.is_empty().then(|| {
            sums.add(self.upper.field.one(), &reduction.multipliers);
            self.divide_by_lower(sums)
        })
    }

    /// The rows that are no pivot rows, in ascending order.
    pub fn free_rows(&self) -> Vec<u32> {
        let mut is_free = vec![true; self.lower.len()];
        self.pivot_rows.iter().for_each(|row| is_free[*row as usize] = false);
        (0..self.lower.len() as u32).filter(|row| is_free[*row as usize]).collect()
    }

    /// The x with `x * matrix = 0` that has the given entries at the free rows.
    pub fn kernel_vector(
        &self,
        free: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Row<F::Element> {
        free.iter().for_each(|(row, entry)| self.subtract_multipliers(*entry, *row, sums));
        let mut vector = self.divide_by_lower(sums);
        vector.extend(free);
        vector
    }

    #[inline(always)]
    fn subtract_multipliers(&self, factor: F::Element, row: u32, sums: &mut Accumulator<F>) {
        let factor = self.upper.field.negate(factor);
        sums.add(factor, &self.lower[row as usize]);
        sums.add_line(factor, &self.dense_lower[row as usize]);
    }

    /// `sums / L`, with its entries at the rows of the matrix and in no order.
    fn divide_by_lower(&self, sums: &mut Accumulator<F>) -> Row<F::Element> {
        let (rank, mut solution) = (self.rank() as u32, Row::with_capacity(sums.added()));
        sums.in_order(
            rank,
            |place| Some(rank - 1 - place),
            |from_end, sums| {
                let place = rank - 1 - from_end;
                if let Some(entry) = sums.take(place) {
                    let row = self.pivot_rows[place as usize];
                    solution.push((row, entry));
                    self.subtract_multipliers(entry, row, sums);
                }
            },
        );
        sums.finish();
        solution
    }
}
