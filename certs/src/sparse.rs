//! Spec 7.3: the one layout of every matrix in the evidence.

use crate::{Error, require};
use ncrank_kernel::bounds::matrix::Matrix;
use ncrank_kernel::numbers::Words;
use serde::Serialize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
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

impl<Values> Sparse<Values> {
    /// Puts `values`, which stand for the matrix's own, in their places. The kernel tests the width.
    pub fn matrix<T>(&self, values: impl ExactSizeIterator<Item = T>) -> Result<Matrix<T>, Error> {
        require!("7.3", self.starts.count() == self.lengths.count(), "starts and lengths differ");
        let mut spans = self.starts.iter().zip(self.lengths.iter());
        let (mut runs, mut left) = (Vec::new(), values.len() as u64);
        for (count, row) in self.runs.iter().zip(1usize..) {
            require!("7.3", count <= spans.len() as u64, "row {row} of a matrix lacks runs");
            let mut free = 0;
            for (start, length) in spans.by_ref().take(count as usize) {
                let end = start.saturating_add(length);
                let in_order = free <= start && start < end && end < usize::MAX as u64;
                require!("7.3", in_order, "row {row} of a matrix has a run that is out of place");
                require!("7.3", length <= left, "row {row} of a matrix lacks values");
                runs.push((row - 1, start as usize, length as usize));
                (free, left) = (end, left - length);
            }
        }
        require!("7.3", spans.len() == 0 && left == 0, "a matrix has data after its rows");
        Ok(Matrix::of_runs(self.runs.count(), runs, values.collect()))
    }
}
