//! Writes a matrix in the certificate's layout of runs.

use ncrank_certs::internal::{Number, Numbers, Sparse, Words};

/// Up to so many zeros in a row take less room than starting a new run.
const LONGEST_GAP: u32 = 2;

/// The array that holds a matrix's entries.
pub trait Values: Default {
    type Entry: Default;
    fn append(&mut self, entry: Self::Entry);
}

impl Values for Words {
    type Entry = u64;
    fn append(&mut self, entry: u64) {
        self.push(entry);
    }
}

impl Values for Numbers {
    type Entry = Number;
    fn append(&mut self, entry: Number) {
        self.push(entry);
    }
}

#[derive(Default)]
pub struct Writer<V>(Sparse<V>);

impl<V: Values> Writer<V> {
    /// The entries are nonzero and in ascending order of their columns.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (u32, V::Entry)>) {
        let (runs_before, mut run): (_, Option<(u32, u32)>) = (self.0.starts.count(), None);
        entries.into_iter().for_each(|(column, value)| {
            match &mut run {
                Some((_, end)) if column - *end <= LONGEST_GAP => {
                    (*end..column).for_each(|_| self.0.values.append(Default::default()));
                    *end = column + 1;
                }
                _ => self.close(run.replace((column, column + 1))),
            }
            self.0.values.append(value);
        });
        self.close(run);
        self.0.runs.push((self.0.starts.count() - runs_before) as u64);
    }

    fn close(&mut self, run: Option<(u32, u32)>) {
        if let Some((start, end)) = run {
            self.0.starts.push(start.into());
            self.0.lengths.push((end - start).into());
        }
    }

    pub fn finish(self) -> Sparse<V> {
        self.0
    }
}
