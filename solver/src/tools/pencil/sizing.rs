//! Where each block of T(p) lies, once each sort has a size.

use super::Pencil;
use crate::error::{Error, Result};
use crate::tools::linalg::Row;
use crate::tools::memory;

pub struct Sizing {
    pub rows: Lines,
    pub cols: Lines,
}

/// The rows, or the columns.
pub struct Lines {
    /// For each line of T its first line in T(p), and one more number that ends the list.
    pub first: Vec<u32>,
    /// For each line of T(p), its line of T and the number of its slice. A slice is one place in
    /// the blocks of one sort, and with one sort its number is that place.
    pub places: Vec<(u32, u32)>,
}

impl Sizing {
    /// `sizes` start with the dimension 1.
    pub fn new(pencil: &Pencil, sizes: &[usize]) -> Result<Self> {
        let rows = Lines::new(pencil.rows, |i| pencil.row_sort(i), sizes)?;
        Ok(Self { rows, cols: Lines::new(pencil.cols, |j| pencil.col_sort(j), sizes)? })
    }

    /// The side whose vectors multiply T(p), and the side of their images.
    pub fn sides(&self, from_right: bool) -> [&Lines; 2] {
        if from_right { [&self.cols, &self.rows] } else { [&self.rows, &self.cols] }
    }
}

impl Lines {
    fn new(count: usize, sort: impl Fn(usize) -> usize, sizes: &[usize]) -> Result<Self> {
        let total = (0..count).map(|line| sizes[sort(line)]).fold(0, usize::saturating_add);
        if total >= u32::MAX as usize {
            return Err(Error::TooLarge("T(p) has 2^32 rows or columns".into()));
        }
        memory::require(total, 200, || format!("a matrix of order {total} at the witness"))?;
        let mut first_slices = vec![0u32; sizes.len()];
        for sort in 1..sizes.len() {
            first_slices[(sort + 1) % sizes.len()] =
                first_slices[sort].wrapping_add(sizes[sort] as u32);
        }
        let (mut first, mut places) = (vec![0], Vec::with_capacity(total));
        for (line, sort) in (0..count).map(|line| (line as u32, sort(line))) {
            places.extend((first_slices[sort]..).take(sizes[sort]).map(|slice| (line, slice)));
            first.push(places.len() as u32);
        }
        Ok(Self { first, places })
    }

    /// In T(p).
    pub fn total(&self) -> usize {
        self.places.len()
    }

    /// The size of a line of T.
    pub fn size(&self, line: u32) -> u32 {
        self.first[line as usize + 1] - self.first[line as usize]
    }

    /// The slices of a vector of T(p) that are not zero, as vectors of T, each with its number.
    pub fn slices<E: Copy>(&self, mut vector: Row<E>) -> Vec<(u32, Row<E>)> {
        let slice = |entry: &(u32, E)| self.places[entry.0 as usize].1;
        vector.sort_by_key(slice);
        let in_t = |entry: &(u32, E)| (self.places[entry.0 as usize].0, entry.1);
        let slices = vector.chunk_by(|a, b| slice(a) == slice(b));
        slices.map(|same| (slice(&same[0]), same.iter().map(in_t).collect())).collect()
    }

    /// The slice with this number of a vector that has all its entries.
    pub fn slice<E: Clone + Default>(&self, vector: &[E], number: u32) -> Vec<E> {
        let mut slice = vec![E::default(); self.first.len() - 1];
        let entries = self.places.iter().zip(vector).filter(|(place, _)| place.1 == number);
        entries.for_each(|(place, x)| slice[place.0 as usize] = x.clone());
        slice
    }

    /// The vector of T(p) whose only slice is this vector of T, at the place `b` of its blocks.
    pub fn spread<E: Copy>(&self, vector: &[(u32, E)], b: u32) -> Row<E> {
        vector.iter().map(|(j, x)| (self.first[*j as usize] + b, *x)).collect()
    }
}
