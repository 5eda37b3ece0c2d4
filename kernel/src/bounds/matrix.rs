//! A sparse matrix. A row is a list of runs of neighbouring entries, so a dense row is a single run.

use std::sync::Arc;

pub struct Matrix<T> {
    /// Row i has the runs from `bounds[i]` up to `bounds[i + 1]`.
    bounds: Arc<Vec<usize>>,
    /// For each run, its first column and the place of its first value. One more ends the list.
    runs: Arc<Vec<(usize, usize)>>,
    values: Vec<T>,
}

impl<T> Matrix<T> {
    /// From the row, the first column and the length of each run. It panics unless they ascend.
    pub fn of_runs(height: usize, given: Vec<(usize, usize, usize)>, values: Vec<T>) -> Self {
        let (mut bounds, mut runs, mut next, mut used) = (Vec::new(), Vec::new(), None, 0usize);
        for (row, start, length) in given {
            assert!(next <= Some((row, start)) && row < height && length > 0);
            bounds.resize(row + 1, runs.len());
            runs.extend((next != Some((row, start))).then_some((start, used)));
            (next, used) = (Some((row, start.strict_add(length))), used.strict_add(length));
        }
        assert_eq!(used, values.len());
        bounds.resize(height + 1, runs.len());
        runs.push((0, used));
        Self { bounds: bounds.into(), runs: runs.into(), values }
    }

    /// From the row, the column and the value of each stored entry, in any order.
    pub fn sorted(height: usize, mut entries: Vec<(usize, usize, T)>) -> Self {
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let runs = entries.iter().map(|entry| (entry.0, entry.1, 1)).collect();
        Self::of_runs(height, runs, entries.into_iter().map(|entry| entry.2).collect())
    }

    /// The matrix with other values in the same places.
    pub fn with<U>(&self, values: Vec<U>) -> Matrix<U> {
        assert_eq!(values.len(), self.values.len());
        Matrix { bounds: self.bounds.clone(), runs: self.runs.clone(), values }
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn height(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of columns up to the last stored entry.
    pub fn width(&self) -> usize {
        self.runs.windows(2).map(|pair| pair[0].0 + (pair[1].1 - pair[0].1)).max().unwrap_or(0)
    }

    /// The number of stored entries in a row.
    pub fn count(&self, row: usize) -> usize {
        self.runs[self.bounds[row + 1]].1 - self.runs[self.bounds[row]].1
    }

    /// The first column and the values of each run in a row.
    #[inline(always)]
    pub fn runs(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, &[T])> + Clone {
        let runs = &self.runs[self.bounds[row]..=self.bounds[row + 1]];
        runs.windows(2).map(|pair| (pair[0].0, &self.values[pair[0].1..pair[1].1]))
    }

    /// The stored entries of a row with their columns, from left to right.
    #[inline(always)]
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, &T)> + Clone {
        self.runs(row).flat_map(|(start, values)| (start..start + values.len()).zip(values))
    }
}
