//! Turns what a search found into the evidence of a certificate.

mod factors;
mod runs;

pub use factors::Factors;

use crate::tools::linalg::Row;
use crate::tools::pencil::{Subspace, Witness};
use ncrank_certs::internal::{Factorization, Integers, Lower, Sparse, Upper, Words};
use num_bigint::BigInt;

pub fn lower(
    witness: &Witness<i64>,
    pivots: (Words, Words),
    factorization: Factorization,
) -> Lower {
    let mut stacked = runs::Writer::<Integers>::default();
    for row in witness.entries.chunks(witness.size) {
        stacked.push_row(
            (0..).zip(row).filter(|entry| *entry.1 != 0).map(|(b, x)| (b, BigInt::from(*x))),
        );
    }
    let (witness, dimension) = (stacked.finish(), witness.size as u32);
    Lower { rows: pivots.0, cols: pivots.1, witness, dimension, factorization }
}

pub fn subspace(Subspace { left, right }: Subspace<BigInt>) -> Upper {
    Upper::Subspace { left: integer_matrix(left), right: integer_matrix(right) }
}

fn integer_matrix(rows: Vec<Row<BigInt>>) -> Sparse<Integers> {
    let mut writer = runs::Writer::<Integers>::default();
    rows.into_iter().for_each(|row| writer.push_row(row));
    writer.finish()
}
