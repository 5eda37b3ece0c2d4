//! A stored vector, in the form that is faster to add.

/// The nonzero entries of a vector, each with its column.
pub type Row<T> = Vec<(u32, T)>;

#[derive(Clone)]
pub enum Line<E> {
    Sparse(Row<E>),
    /// A first column, and the entries from there on, zeros included.
    Dense(u32, Vec<E>),
}

impl<E> Default for Line<E> {
    fn default() -> Self {
        Self::Sparse(Row::new())
    }
}

impl<E: Copy + Default + PartialEq> Line<E> {
    pub fn new(row: Row<E>) -> Self {
        let columns = row.iter().map(|entry| entry.0);
        match columns.clone().min().zip(columns.max()) {
            Some((first, last)) if row.len() >= 16 && ((last - first) as usize) < 3 * row.len() => {
                let mut entries = vec![E::default(); (last - first) as usize + 1];
                row.into_iter()
                    .for_each(|(column, entry)| entries[(column - first) as usize] = entry);
                Self::Dense(first, entries)
            }
            _ => Self::Sparse(row),
        }
    }

    /// The number of entries, with the zeros that are stored.
    pub fn stored(&self) -> usize {
        match self {
            Self::Sparse(row) => row.len(),
            Self::Dense(_, entries) => entries.len(),
        }
    }

    /// The nonzero entries.
    pub fn entries(&self) -> impl Iterator<Item = (u32, E)> {
        let (sparse, first, dense) = match self {
            Self::Sparse(row) => (&row[..], 0, &[][..]),
            Self::Dense(first, entries) => (&[][..], *first, &entries[..]),
        };
        let dense = (first..).zip(dense.iter().copied()).filter(|entry| entry.1 != E::default());
        sparse.iter().copied().chain(dense)
    }
}
