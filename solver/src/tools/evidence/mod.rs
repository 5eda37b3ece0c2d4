//! Turns what a search found into the evidence of a certificate.

mod factors;
mod runs;

pub use factors::Factors;

use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, SizedPoint, Subspace, Witness};
use ncrank_certs::internal::{Lower, Numbers, Sparse, Upper};
use num_bigint::BigInt;

pub fn lower(witness: &Witness<i64>, factors: Factors) -> Lower {
    stacked(witness.entries.chunks(witness.size), witness.size, None, factors)
}

/// `d` is the factor by which the sizes exceed the weights. An identity has none, and lists its sizes.
pub fn sized_lower(
    pencil: &Pencil,
    point: &SizedPoint,
    d: Option<usize>,
    factors: Factors,
) -> Lower {
    let rows = |x: usize| point.matrices[x].chunks(point.sizes[pencil.shape(x + 1).cols as usize]);
    let sizes = d.is_none().then(|| point.sizes[1..].iter().map(|size| *size as u32).collect());
    stacked((0..pencil.variables).flat_map(rows), d.unwrap_or(1), sizes, factors)
}

fn stacked<'a>(
    rows: impl Iterator<Item = &'a [i64]>,
    d: usize,
    sizes: Option<Vec<u32>>,
    factors: Factors,
) -> Lower {
    let mut witness = runs::Writer::<Numbers>::default();
    for row in rows {
        witness.push_row(
            (0..).zip(row).filter(|entry| *entry.1 != 0).map(|(b, x)| (b, BigInt::from(*x))),
        );
    }
    let Factors { pivots: (rows, cols), factorization } = factors;
    Lower { rows, cols, sizes, witness: witness.finish(), dimension: d as u32, factorization }
}

/// The columns of the vectors are `index * monomials.len() + monomial`.
pub fn polynomials(Subspace { left, right }: Subspace<BigInt>, monomials: Vec<Vec<u32>>) -> Upper {
    Upper::Polynomials { left: integer_matrix(left), right: integer_matrix(right), monomials }
}

pub fn subspace(Subspace { left, right }: Subspace<BigInt>) -> Upper {
    Upper::Subspace { left: integer_matrix(left), right: integer_matrix(right) }
}

fn integer_matrix(rows: Vec<Row<BigInt>>) -> Sparse<Numbers> {
    let mut writer = runs::Writer::<Numbers>::default();
    rows.into_iter().for_each(|row| writer.push_row(row));
    writer.finish()
}
