//! A point: one matrix for each label but the constant.

use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::memory;
use ncrank_certs::internal::Declared;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness<T> {
    /// The number d: the size of square matrices, or the factor by which sizes exceed the weights.
    pub size: usize,
    /// For each sort, the dimension 1 first.
    pub sizes: Vec<usize>,
    /// Matrix after matrix, each by rows. A scalar has one entry.
    pub entries: Vec<T>,
    /// Where each matrix starts, and its width. It is empty if all are d x d.
    layout: Vec<(usize, usize)>,
}

impl<T: Copy + Default + PartialEq> Witness<T> {
    pub fn square(size: usize, entries: Vec<T>) -> Self {
        Self { size, sizes: vec![1, size], entries, layout: Vec::new() }
    }

    /// Square matrices. `entry` takes the variable, counted from 0, the row and the column.
    pub fn from_fn(
        variables: usize,
        size: usize,
        mut entry: impl FnMut(usize, usize, usize) -> T,
    ) -> Self {
        let at = |index| entry(index / (size * size), index / size % size, index % size);
        Self::square(size, (0..variables * size * size).map(at).collect())
    }

    /// Zero matrices of these shapes.
    pub fn zero(
        shapes: impl Iterator<Item = Declared>,
        sizes: &[usize],
        size: usize,
    ) -> Result<Self> {
        let (mut layout, mut length) = (Vec::new(), 0usize);
        for x in shapes {
            let [height, width] =
                [x.rows, x.cols].map(|t| if x.is_scalar() { 1 } else { sizes[t as usize] });
            layout.push((length, width));
            length = length.saturating_add(height.saturating_mul(width));
        }
        memory::require(length, 24, || format!("a witness with {length} entries"))?;
        if length == layout.len() * size * size
            && layout.iter().all(|place| place.1 == size)
            && sizes.len() == 2
        {
            layout = Vec::new();
        }
        Ok(Self { size, sizes: sizes.to_vec(), entries: vec![T::default(); length], layout })
    }

    pub fn variables(&self) -> usize {
        if self.layout.is_empty() {
            self.entries.len() / self.size.pow(2)
        } else {
            self.layout.len()
        }
    }

    #[inline(always)]
    pub fn start(&self, x: usize) -> usize {
        match self.layout.get(x) {
            _ if self.layout.is_empty() => x * self.size * self.size,
            place => place.map_or(self.entries.len(), |place| place.0),
        }
    }

    pub fn width(&self, x: usize) -> usize {
        self.layout.get(x).map_or(self.size, |place| place.1)
    }

    pub fn matrix(&self, x: usize) -> &[T] {
        &self.entries[self.start(x)..self.start(x + 1)]
    }

    pub fn matrix_mut(&mut self, x: usize) -> &mut [T] {
        let range = self.start(x)..self.start(x + 1);
        &mut self.entries[range]
    }

    pub fn rows(&self, x: usize) -> std::slice::Chunks<'_, T> {
        self.matrix(x).chunks(self.width(x))
    }

    pub fn row(&self, x: usize, row: usize) -> &[T] {
        &self.entries[self.start(x) + row * self.width(x)..][..self.width(x)]
    }

    pub fn uses(&self, x: usize) -> bool {
        self.matrix(x).iter().any(|entry| *entry != T::default())
    }

    fn with<U>(&self, entries: Vec<U>) -> Witness<U> {
        Witness { size: self.size, sizes: self.sizes.clone(), entries, layout: self.layout.clone() }
    }

    pub fn map<U>(&self, convert: impl FnMut(T) -> U) -> Witness<U> {
        self.with(self.entries.iter().copied().map(convert).collect())
    }

    /// Matrices of the same shapes. `entry` takes the variable, the row and the column.
    pub fn refilled<U>(&self, mut entry: impl FnMut(usize, usize, usize) -> U) -> Witness<U> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for x in 0..self.variables() {
            for (a, row) in self.rows(x).enumerate() {
                entries.extend((0..row.len()).map(|b| entry(x, a, b)));
            }
        }
        self.with(entries)
    }

    /// Each square matrix without its last row and column.
    pub fn corner(&self) -> Self {
        Self::from_fn(self.variables(), self.size - 1, |x, a, b| self.row(x, a)[b])
    }

    /// Replaces each entry by the `degree` x `degree` matrix that `block` gives for it.
    pub fn expand(&self, degree: usize, block: impl Fn(T) -> Vec<Vec<u64>>) -> Witness<i64> {
        let mut entries = Vec::new();
        for row in (0..self.variables()).flat_map(|x| self.rows(x)) {
            let blocks: Vec<_> = row.iter().map(|entry| block(*entry)).collect();
            let lines = (0..degree).flat_map(|a| blocks.iter().flat_map(move |block| &block[a]));
            entries.extend(lines.map(|entry| *entry as i64));
        }
        let sizes =
            [1].into_iter().chain(self.sizes[1..].iter().map(|size| size * degree)).collect();
        let layout =
            self.layout.iter().map(|(start, width)| (start * degree * degree, width * degree));
        Witness { size: self.size * degree, sizes, entries, layout: layout.collect() }
    }
}

impl Witness<i64> {
    pub fn reduce<F: FiniteField>(&self, field: &F) -> Witness<F::Element> {
        self.map(|entry| field.integer(entry))
    }

    /// The point as a statement with these variables means it. The lower half of a symmetric matrix
    /// mirrors the upper half, and any further label is the transpose of a variable.
    pub fn faithful(&self, shapes: &[Declared]) -> Self {
        self.refilled(|label, a, b| {
            let (x, [a, b]) =
                (label % shapes.len(), if label < shapes.len() { [a, b] } else { [b, a] });
            if shapes[x].symmetric { self.row(x, a.min(b))[a.max(b)] } else { self.row(x, a)[b] }
        })
    }
}
