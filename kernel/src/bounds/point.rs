//! Rule 4.1: the point p. And section 1: the rows of T(p).

use super::matrix::Matrix;
use crate::linear::Linear;
use crate::numbers::Number;
use crate::{Host, Rejection, Result, Work, require};

pub struct Witness {
    /// The number d.
    pub dimension: u32,
    /// For a shaped identity, the size of each named sort.
    pub sizes: Option<Vec<u32>>,
    /// The matrices p1, p2, ..., from top to bottom.
    pub matrices: Matrix<Number>,
}

pub struct Point<'a> {
    pub t: &'a Linear<'a>,
    pub dimension: u32,
    /// For each sort, the dimension 1 first.
    pub sizes: Vec<u64>,
    /// For each row of T its first row in T(p), and one more number that ends the list.
    pub first_row: Vec<usize>,
    pub first_col: Vec<usize>,
    /// For each row of T(p), its row of T.
    pub blocks: Vec<u32>,
    /// The matrices of all labels, from the constant 1 on, and where each starts.
    pub stacked: Matrix<Number>,
    pub first_entry: Vec<usize>,
}

impl<'a> Point<'a> {
    /// Rule 4.1. Only a shaped identity has transposes.
    pub fn new(t: &'a Linear, witness: &Witness, host: &dyn Host) -> Result<Self> {
        let (sizes, k, p) = (sizes(t, witness)?, t.variables, &witness.matrices);
        let height = |label| sizes[t.shape(label).rows as usize];
        let (rows, needed) = (p.height() as u64, (1..=k).map(height).fold(0, u64::saturating_add));
        require!("4.1", rows == needed, "the witness has {rows} rows in all, not {needed}");
        let are_integers = p.values().iter().all(|x| t.field.has_integer(x));
        require!("4.1", are_integers, "a witness entry is no residue");
        let first_row = starts(t.rows, |row| sizes[t.row_sort(row)], host)?;
        let first_col = starts(t.cols, |col| sizes[t.col_sort(col)], host)?;
        let first = starts(if t.is_shaped_identity { 2 * k + 1 } else { k + 1 }, height, host)?;
        let fits = sizes.iter().any(|size| p.width() as u64 <= *size);
        require!("7.3", fits, "the witness has a run that is out of place");

        let mut entries = vec![(0, 0, Number::ONE)];
        for (x, a) in (1..=k).flat_map(|x| (0..height(x) as usize).map(move |a| (x, a))) {
            for (b, entry) in p.entries(first[x] - 1 + a) {
                let fits = (b as u64) < sizes[t.shape(x).cols as usize];
                require!("4.1", fits, "the matrix of variable {x} is too wide");
                let turned = t.is_shaped_identity.then(|| (first[k + x] + b, a));
                let places = [(first[x] + a, b)].into_iter().chain(turned);
                let places = places.filter(|_| *entry != Number::ZERO);
                entries.extend(places.map(|(row, column)| (row, column, entry.clone())));
            }
        }
        let stacked = Matrix::sorted(first[first.len() - 1], entries);
        for x in (1..=k).filter(|x| t.shape(*x).symmetric) {
            let agree = |a| stacked.entries(first[x] + a).eq(stacked.entries(first[k + x] + a));
            let is_symmetric = (0..height(x) as usize).all(agree);
            require!("4.1", is_symmetric, "the matrix of variable {x} is not symmetric");
        }
        let block = |i: usize| std::iter::repeat_n(i as u32, first_row[i + 1] - first_row[i]);
        let (blocks, dimension) = ((0..t.rows).flat_map(block).collect(), witness.dimension);
        Ok(Self { t, dimension, sizes, first_row, first_col, blocks, stacked, first_entry: first })
    }

    /// A row of T(p) is the sum, over these `(term, source, shift)`, of the term's coefficient times
    /// that row of `stacked`, moved so far to the right. A scalar stands on the diagonal.
    #[inline]
    pub fn summands(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, usize, usize)> {
        let (t, i) = (self.t, self.blocks[row] as usize);
        let a = row - self.first_row[i];
        t.row(i).map(
            #[inline(always)]
            move |term| {
                let (label, j) =
                    (t.terms.variable.get(term) as usize, t.terms.col.get(term) as usize);
                let (down, right) = if t.shape(label).is_scalar() { (0, a) } else { (a, 0) };
                (term, self.first_entry[label] + down, self.first_col[j] + right)
            },
        )
    }
}

/// The size of each sort, the dimension 1 first.
fn sizes(t: &Linear, Witness { dimension: d, sizes, .. }: &Witness) -> Result<Vec<u64>> {
    require!("4.1", *d >= 1, "the witness has size 0");
    require!("4.1", sizes.is_some() == t.is_shaped_identity, "only a shaped identity lists sizes");
    let named = sizes.as_deref().unwrap_or(t.weights());
    let fit = named.len() + 1 == t.sorts() && !named.contains(&0) && (*d == 1 || sizes.is_none());
    require!("4.1", fit, "each sort needs one positive size, and the dimension must be 1");
    Ok([1].into_iter().chain(named.iter().map(|size| u64::from(*d) * u64::from(*size))).collect())
}

/// The sums of the first 0, 1, 2, ... sizes. The last is so small that a few such add up in a `usize`.
fn starts(count: usize, size: impl Fn(usize) -> u64, host: &dyn Host) -> Result<Vec<usize>> {
    // Each size is at least 1, and that much is asked for before they are added up.
    host.allow(Work::Lines(count as u64))?;
    let total = (0..count).map(&size).fold(0, u64::saturating_add);
    host.allow(Work::Lines(total - count as u64))?;
    if total > isize::MAX as u64 / 16 {
        return Err(Rejection::OverLimit("T(p) has too many rows for this machine".into()));
    }
    let mut starts = vec![0];
    (0..count).for_each(|k| starts.push(starts[k] + size(k) as usize));
    Ok(starts)
}
