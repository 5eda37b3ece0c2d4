//! Spec 4.1: the size of each sort, and the witness.

use ncrank_certs::internal::{Layout, Limit, Linear, Lower, Meter, price};
use ncrank_certs::{Error, require};
use num_bigint::BigInt;
use num_traits::Zero;
use std::iter::repeat_n;

/// The point p, and where each block of T(p) starts.
pub struct Point {
    /// For each row of T its first row in T(p), and one more number that ends the list.
    pub first_row: Vec<usize>,
    pub first_col: Vec<usize>,
    /// For each row of T(p), its row of T.
    blocks: Vec<u32>,
    /// The matrices of all labels but the constant, stacked. Label l starts at `first_entry_row[l - 1]`.
    pub layout: Layout,
    pub entries: Vec<BigInt>,
    pub first_entry_row: Vec<usize>,
}

impl Point {
    pub fn new(
        t: &Linear,
        is_shaped_identity: bool,
        lower: &Lower,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let sizes = sizes(t, is_shaped_identity, lower)?;
        let width = sizes.iter().copied().max().unwrap_or(1);
        meter.allow(Limit::Dimension, width)?;
        let heights = |labels: usize| (1..=labels).map(|label| sizes[t.shape(label).rows as usize]);
        let (height, needed) =
            (lower.witness.runs.count() as u64, heights(t.variables).fold(0, u64::saturating_add));
        require!("4.1", height == needed, "the witness has {height} rows in all, not {needed}");
        require!(
            "4.1",
            t.field.contains_all(&lower.witness.values.0),
            "a witness entry is no residue"
        );

        let labels = if is_shaped_identity { 2 * t.variables } else { t.variables };
        let first_row = starts((0..t.rows).map(|row| sizes[t.row_sort(row)]), meter)?;
        let first_col = starts((0..t.cols).map(|col| sizes[t.col_sort(col)]), meter)?;
        let first_entry_row = starts(heights(labels), meter)?;

        let witness =
            lower.witness.rows(&lower.witness.values.0, width.min(usize::MAX as u64) as usize)?;
        let (mut entries, mut transposes) = (Vec::new(), Vec::new());
        for x in 0..t.variables {
            let (shape, first, before) = (t.shape(x + 1), first_entry_row[x], entries.len());
            for row in first..first_entry_row[x + 1] {
                for (b, entry) in witness.entries(row) {
                    require!(
                        "4.1",
                        (b as u64) < sizes[shape.cols as usize],
                        "the matrix of variable {} is too wide",
                        x + 1
                    );
                    entries.extend((!entry.is_zero()).then_some((row, b, entry)));
                }
            }
            if labels > t.variables {
                let matrix = &entries[before..];
                let mut transpose: Vec<_> =
                    matrix.iter().map(|&(row, b, entry)| (first + b, row - first, entry)).collect();
                transpose.sort();
                require!(
                    "4.1",
                    !shape.symmetric || transpose == matrix,
                    "the matrix of variable {} is not symmetric",
                    x + 1
                );
                transposes.extend(transpose.into_iter().map(|(row, b, entry)| {
                    (row - first + first_entry_row[t.variables + x], b, entry)
                }));
            }
        }
        entries.extend(transposes);
        let layout =
            Layout::new(first_entry_row[labels], entries.iter().map(|entry| (entry.0, entry.1)));
        let entries = entries.into_iter().map(|entry| entry.2.clone()).collect();
        let blocks =
            (0..t.rows).flat_map(|i| repeat_n(i as u32, first_row[i + 1] - first_row[i])).collect();
        Ok(Self { first_row, first_col, blocks, layout, entries, first_entry_row })
    }

    /// The row of T that a row of T(p) belongs to, and its place in that block.
    pub fn block(&self, row: usize) -> (usize, usize) {
        let i = self.blocks[row] as usize;
        (i, row - self.first_row[i])
    }
}

/// The weight of each sort, the dimension 1 first.
pub fn weights(t: &Linear) -> Vec<u64> {
    let named = t.shapes.map_or(&[1][..], |shapes| &shapes.weights);
    [0].iter().chain(named).map(|weight| u64::from(*weight)).collect()
}

/// The size of each sort, the dimension 1 first.
fn sizes(t: &Linear, is_shaped_identity: bool, lower: &Lower) -> Result<Vec<u64>, Error> {
    let d = u64::from(lower.dimension);
    require!("4.1", d >= 1, "the witness has size 0");
    let Some(shapes) = t.shapes.filter(|_| is_shaped_identity) else {
        require!("4.1", lower.sizes.is_none(), "the weights give the sizes");
        return Ok(weights(t).into_iter().map(|weight| d * weight).collect());
    };
    let given = lower
        .sizes
        .as_ref()
        .filter(|sizes| d == 1 && sizes.len() == shapes.sorts.len() && !sizes.contains(&0));
    require!(
        "4.1",
        given.is_some(),
        "each sort needs one positive size, and the dimension must be 1"
    );
    Ok([1].iter().chain(given.into_iter().flatten()).map(|size| u64::from(*size)).collect())
}

/// The sums of the first 0, 1, 2, ... sizes. The last is so small that sums of a few such fit in a `usize`.
fn starts(sizes: impl Iterator<Item = u64> + Clone, meter: &Meter) -> Result<Vec<usize>, Error> {
    let pay = |lines: u64, total: u64| {
        meter.keep(1, lines.saturating_mul(price::LINE_BYTES))?;
        meter.spend(1, lines.saturating_mul(price::LINE))?;
        match total > isize::MAX as u64 / price::LINE_BYTES {
            true => Err(Error::OverLimit("T(p) has too many rows for this machine".into())),
            false => Ok(()),
        }
    };
    // Each size is at least 1, and that much is paid before they are added up.
    let count = sizes.size_hint().0 as u64;
    pay(count, count)?;
    let total = sizes.clone().fold(0, u64::saturating_add);
    pay(total.saturating_sub(count), total)?;
    let sums = sizes.scan(0, |sum, size| {
        *sum += size as usize;
        Some(*sum)
    });
    Ok([0].into_iter().chain(sums).collect())
}
