//! Spec 7.3: the one layout of every matrix in the evidence. A row is a list of runs of
//! neighbouring entries, so a sparse row is short and a dense row is a single run.

use crate::packed::Words;
use crate::{Error, require};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sparse<Values> {
    /// For each row, how many runs it has.
    pub runs: Words,
    /// For each run, its first column.
    pub starts: Words,
    /// The entries of all runs, in order.
    pub values: Values,
    /// For each run, how many entries it has.
    pub lengths: Words,
}

/// Where the entries of a matrix are.
#[derive(Clone)]
pub struct Layout {
    /// Row i has the runs from `bounds[i]` up to `bounds[i + 1]`.
    bounds: Vec<usize>,
    /// For each run, its first column and the place of its first value. One more ends the list.
    runs: Vec<(usize, usize)>,
}

/// A matrix that obeys rule 7.3, ready to be read by rows.
pub struct Rows<'a, T> {
    layout: Cow<'a, Layout>,
    values: &'a [T],
}

impl<Values> Sparse<Values> {
    /// Spec 7.3: reads `values`, which are the matrix's own or their residues, by this layout.
    pub fn rows<'a, T>(&self, values: &'a [T], width: usize) -> Result<Rows<'a, T>, Error> {
        require!("7.3", self.starts.count() == self.lengths.count(), "starts and lengths differ");
        let mut spans = self.starts.iter().zip(self.lengths.iter());
        let (mut bounds, mut runs, mut used) = (vec![0], Vec::new(), 0);
        for (count, row) in self.runs.iter().zip(1u64..) {
            require!("7.3", count <= spans.len() as u64, "row {row} of a matrix lacks runs");
            let mut free = 0;
            for (start, length) in spans.by_ref().take(count as usize) {
                let end = start.saturating_add(length);
                let in_order = free <= start && start < end && end <= width as u64;
                require!("7.3", in_order, "row {row} of a matrix has a run that is out of place");
                require!(
                    "7.3",
                    length <= (values.len() - used) as u64,
                    "row {row} of a matrix lacks values"
                );
                runs.push((start as usize, used));
                (free, used) = (end, used + length as usize);
            }
            bounds.push(runs.len());
        }
        require!(
            "7.3",
            spans.len() == 0 && used == values.len(),
            "a matrix has data after its rows"
        );
        runs.push((0, used));
        Ok(Rows { layout: Cow::Owned(Layout { bounds, runs }), values })
    }
}

impl Layout {
    /// From the row and the column of each entry, with the rows in order.
    pub fn new(height: usize, positions: impl ExactSizeIterator<Item = (usize, usize)>) -> Self {
        let (mut bounds, mut runs, mut next, count) =
            (Vec::new(), Vec::new(), None, positions.len());
        for (place, (row, column)) in positions.enumerate() {
            bounds.resize(row + 1, runs.len());
            if next.replace((row, column + 1)) != Some((row, column)) {
                runs.push((column, place));
            }
        }
        bounds.resize(height + 1, runs.len());
        runs.push((0, count));
        Self { bounds, runs }
    }

    pub fn with<'a, T>(&'a self, values: &'a [T]) -> Rows<'a, T> {
        Rows { layout: Cow::Borrowed(self), values }
    }
}

impl<'a, T> Rows<'a, T> {
    pub fn height(&self) -> usize {
        self.layout.bounds.len() - 1
    }

    /// The number of stored entries in a row.
    #[inline]
    pub fn count(&self, row: usize) -> usize {
        let Layout { bounds, runs } = &*self.layout;
        runs[bounds[row + 1]].1 - runs[bounds[row]].1
    }

    /// The first column and the values of each run in a row.
    #[inline]
    pub fn runs(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, &'a [T])> + Clone {
        let (Layout { bounds, runs }, values) = (&*self.layout, self.values);
        runs[bounds[row]..=bounds[row + 1]]
            .windows(2)
            .map(move |pair| (pair[0].0, &values[pair[0].1..pair[1].1]))
    }

    /// The stored entries of a row with their columns, from left to right.
    #[inline]
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, &'a T)> + Clone {
        self.runs(row).flat_map(|(start, values)| (start..start + values.len()).zip(values))
    }
}
