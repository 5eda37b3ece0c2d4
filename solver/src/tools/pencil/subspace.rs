//! A shrunk subspace, given by the zero block that it exposes.

use crate::tools::linalg::Row;
use crate::tools::linalg::matching::Matching;
use num_bigint::BigInt;

/// `y * Ai * u = 0` for every y in `left`, u in `right` and i. Both are in reduced echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subspace<T> {
    pub left: Vec<Row<T>>,
    pub right: Vec<Row<T>>,
    /// With these, entries are polynomials in the scalars: a column is `index * count + monomial`.
    pub monomials: Option<Vec<Vec<u32>>>,
}

impl<T> Subspace<T> {
    pub fn new(left: Vec<Row<T>>, right: Vec<Row<T>>) -> Self {
        Self { left, right, monomials: None }
    }

    /// The same subspace, for the transposed matrix.
    pub fn transposed(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }

    pub fn vectors(&self) -> impl Iterator<Item = &Row<T>> {
        self.left.iter().chain(&self.right)
    }

    pub fn map<U>(&self, mut convert: impl FnMut(&Row<T>) -> Row<U>) -> Subspace<U> {
        let [left, right] =
            [&self.left, &self.right].map(|side| side.iter().map(&mut convert).collect());
        Subspace { left, right, monomials: self.monomials.clone() }
    }

    pub fn has_pivots_of<U>(&self, other: &Subspace<U>) -> bool {
        (self.left.len(), &self.monomials) == (other.left.len(), &other.monomials)
            && self
                .vectors()
                .map(|vector| vector[0].0)
                .eq(other.vectors().map(|vector| vector[0].0))
    }
}

impl Subspace<u64> {
    pub fn to_integers(&self) -> Subspace<BigInt> {
        self.map(|row| row.iter().map(|(i, entry)| (*i, (*entry).into())).collect())
    }
}

impl From<&Matching> for Subspace<BigInt> {
    fn from(matching: &Matching) -> Self {
        let units = |lines: &[u32]| lines.iter().map(|line| vec![(*line, 1.into())]).collect();
        Self::new(units(&matching.uncovered_rows), units(&matching.uncovered_columns))
    }
}
