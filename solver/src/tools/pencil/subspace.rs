//! A shrunk subspace, given by the zero block that it exposes.

use crate::tools::linalg::Row;
use crate::tools::linalg::matching::Matching;
use num_bigint::BigInt;

/// `y * Ai * u = 0` for every y in `left`, u in `right` and i. Both are in reduced echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subspace<T> {
    pub left: Vec<Row<T>>,
    pub right: Vec<Row<T>>,
}

impl<T> Subspace<T> {
    /// The same subspace, for the transposed matrix.
    pub fn transposed(self) -> Self {
        Self { left: self.right, right: self.left }
    }

    pub fn vectors(&self) -> impl Iterator<Item = &Row<T>> {
        self.left.iter().chain(&self.right)
    }
}

impl Subspace<u64> {
    pub fn to_integers(&self) -> Subspace<BigInt> {
        let convert = |row: &Row<u64>| row.iter().map(|(i, entry)| (*i, (*entry).into())).collect();
        Subspace {
            left: self.left.iter().map(convert).collect(),
            right: self.right.iter().map(convert).collect(),
        }
    }
}

impl From<&Matching> for Subspace<BigInt> {
    fn from(matching: &Matching) -> Self {
        let units = |lines: &[u32]| lines.iter().map(|line| vec![(*line, 1.into())]).collect();
        Self { left: units(&matching.uncovered_rows), right: units(&matching.uncovered_columns) }
    }
}
