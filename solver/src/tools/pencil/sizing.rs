//! Where each block of T(p) lies, once each sort has a size.

use super::Pencil;
use crate::error::{Error, Result};

pub struct Sizing {
    /// For each sort, the dimension 1 first.
    pub sizes: Vec<usize>,
    /// For each row of T its first row in T(p), and one more number that ends the list.
    pub first_row: Vec<u32>,
    pub first_col: Vec<u32>,
    /// For each row of T(p), its row of T.
    pub blocks: Vec<u32>,
}

impl Sizing {
    /// For format 1.
    pub fn uniform(pencil: &Pencil, d: usize) -> Result<Self> {
        Self::new(pencil, &[1, d])
    }

    pub fn new(pencil: &Pencil, sizes: &[usize]) -> Result<Self> {
        let starts = |count: usize, sort: &dyn Fn(usize) -> usize| {
            let mut starts = vec![0u32];
            for line in 0..count {
                let next = u32::try_from(sizes[sort(line)])
                    .ok()
                    .and_then(|size| starts[line].checked_add(size));
                starts.push(
                    next.ok_or_else(|| Error::TooLarge("T(p) has 2^32 rows or columns".into()))?,
                );
            }
            Ok::<_, Error>(starts)
        };
        let first_row = starts(pencil.rows, &|i| pencil.row_sort(i))?;
        let first_col = starts(pencil.cols, &|j| pencil.col_sort(j))?;
        let blocks = first_row
            .windows(2)
            .zip(0..)
            .flat_map(|(ends, i)| (ends[0]..ends[1]).map(move |_| i))
            .collect();
        Ok(Self { sizes: sizes.to_vec(), first_row, first_col, blocks })
    }

    pub fn height(&self) -> usize {
        self.blocks.len()
    }

    pub fn width(&self) -> usize {
        self.first_col[self.first_col.len() - 1] as usize
    }

    /// The row of T that a row of T(p) belongs to, and its place in that block.
    pub fn block(&self, row: u32) -> (u32, u32) {
        let i = self.blocks[row as usize];
        (i, row - self.first_row[i as usize])
    }

    /// Where each group of auxiliary rows ends in T(p).
    pub fn group_ends(&self, pencil: &Pencil) -> Vec<usize> {
        pencil.group_ends.iter().map(|end| self.first_row[*end] as usize).collect()
    }
}
