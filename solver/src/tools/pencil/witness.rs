//! A tuple of square matrices, one for each variable.

use crate::tools::arithmetic::FiniteField;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness<T> {
    pub size: usize,
    /// Matrix after matrix, each by rows.
    pub entries: Vec<T>,
}

impl<T: Copy + Default + PartialEq> Witness<T> {
    /// `entry` takes the variable, counted from 0, the row and the column.
    pub fn from_fn(
        variables: usize,
        size: usize,
        mut entry: impl FnMut(usize, usize, usize) -> T,
    ) -> Self {
        let at = |index| entry(index / (size * size), index / size % size, index % size);
        Self { size, entries: (0..variables * size * size).map(at).collect() }
    }

    pub fn variables(&self) -> usize {
        self.entries.len() / (self.size * self.size)
    }

    pub fn matrix(&self, variable: usize) -> &[T] {
        &self.entries[variable * self.size * self.size..][..self.size * self.size]
    }

    pub fn row(&self, variable: usize, row: usize) -> &[T] {
        &self.entries[(variable * self.size + row) * self.size..][..self.size]
    }

    pub fn uses(&self, variable: usize) -> bool {
        self.matrix(variable).iter().any(|entry| *entry != T::default())
    }

    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Witness<U> {
        Witness { size: self.size, entries: self.entries.iter().copied().map(convert).collect() }
    }

    #[cfg(test)]
    pub fn transposed(&self) -> Self {
        Self::from_fn(self.variables(), self.size, |variable, a, b| self.row(variable, b)[a])
    }

    /// Each matrix without its last row and column.
    pub fn corner(&self) -> Self {
        Self::from_fn(self.variables(), self.size - 1, |variable, a, b| self.row(variable, a)[b])
    }

    /// Replaces each entry by the `degree` x `degree` matrix that `block` gives for it.
    pub fn expand(&self, degree: usize, block: impl Fn(T) -> Vec<Vec<u64>>) -> Witness<i64> {
        let (d, size) = (self.size, self.size * degree);
        let mut entries = vec![0; self.variables() * size * size];
        for (index, entry) in self.entries.iter().enumerate().filter(|e| *e.1 != T::default()) {
            for (a, row) in block(*entry).into_iter().enumerate() {
                let start = (index / d * degree + a) * size + index % d * degree;
                entries[start..].iter_mut().zip(row).for_each(|(to, from)| *to = from as i64);
            }
        }
        Witness { size, entries }
    }
}

impl Witness<i64> {
    pub fn reduce<F: FiniteField>(&self, field: &F) -> Witness<F::Element> {
        self.map(|entry| field.integer(entry))
    }
}
