//! Tests a lifted subspace at random vectors, modulo a long prime of its own.

use crate::tools::arithmetic::primes::{self, LONGEST};
use crate::tools::arithmetic::{FiniteField, Wide};
use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::random::Random;
use ncrank_certs::internal::Number;
use num_bigint::BigInt;

/// Whether y*Ai*u = 0 for all i, at one y and one u. For a wrong subspace that is as likely as the
/// prime dividing one given number, so it saves the primes that would prove it.
pub fn seems_shrunk(pencil: &Pencil, subspace: &Subspace<BigInt>, random: &mut Random) -> bool {
    let prime = primes::random(LONGEST, random);
    let field = Wide::new(prime);
    let mut combine = |vectors: &[Row<BigInt>], length: usize| {
        let mut sum = vec![0; length];
        for vector in vectors {
            let weight = random.below(prime);
            for (place, entry) in vector {
                let residue = Number::from(entry.clone()).residue(prime).expect("it is an integer");
                sum[*place as usize] =
                    field.add(sum[*place as usize], field.multiply(weight, residue));
            }
        }
        sum
    };
    let (y, u) = (combine(&subspace.left, pencil.rows), combine(&subspace.right, pencil.cols));
    let mut products = vec![0; pencil.variables + 1];
    for (i, y) in y.into_iter().enumerate().filter(|entry| entry.1 != 0) {
        for term in pencil.row(i) {
            let Some(coefficient) = pencil.terms.coefficient.get(term).residue(prime) else {
                return false;
            };
            let product =
                field.multiply(field.multiply(y, coefficient), u[pencil.col(term) as usize]);
            let sum = &mut products[pencil.variable(term) as usize];
            *sum = field.add(*sum, product);
        }
    }
    products.iter().all(|sum| *sum == 0)
}
