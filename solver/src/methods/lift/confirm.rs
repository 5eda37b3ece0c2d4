//! Tests a lifted subspace at random vectors, modulo a long prime of its own.

use crate::tools::arithmetic::primes::{self, LONGEST};
use crate::tools::arithmetic::{FiniteField, Wide};
use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, Reduced, Subspace, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use ncrank_certs::internal::remainder;
use num_bigint::BigInt;

/// Whether y*Ai*u = 0 for all i, at one y, one u and one value of each scalar. For a wrong subspace
/// that is as likely as the prime dividing one given number, so it saves the primes that would prove it.
pub fn seems_shrunk(pencil: &Pencil, subspace: &Subspace<BigInt>, random: &mut Random) -> bool {
    let (prime, monitor) = (primes::random(LONGEST, random), Monitor::default());
    let (field, scalars) = (Wide::new(prime), pencil.scalars());
    let values = Witness::from_fn(scalars.last().map_or(0, |x| x + 1), 1, |_, _, _| {
        random.below(prime) as i64
    });
    let Some(matrix) = Reduced::at(field, pencil, &values, &monitor) else { return false };
    let value = |exponents: &Vec<u32>| {
        let powers = scalars
            .iter()
            .zip(exponents)
            .map(|(x, e)| field.power(values.entries[*x] as u64, (*e).into()));
        powers.fold(1, |product, power| field.multiply(product, power))
    };
    let monomials: Vec<_> =
        subspace.monomials.as_ref().map_or(vec![1], |all| all.iter().map(value).collect());
    let mut combine = |vectors: &[Row<BigInt>], length: usize| {
        let (mut sums, mut powers) = (vec![0; length], Vec::new());
        for vector in vectors {
            let weight = random.below(prime);
            for (column, entry) in vector {
                let (index, monomial) =
                    (*column as usize / monomials.len(), *column as usize % monomials.len());
                let residue = field.integer(remainder(entry, prime, &mut powers) as i64);
                sums[index] = field.accumulate(
                    sums[index],
                    field.multiply(weight, monomials[monomial]),
                    residue,
                );
            }
        }
        sums.into_iter().map(|sum| field.settle(sum)).collect::<Vec<_>>()
    };
    let (y, u) = (combine(&subspace.left, pencil.rows), combine(&subspace.right, pencil.cols));
    let mut products = vec![0; pencil.labels() + 1];
    for (i, y) in y.into_iter().enumerate().filter(|entry| entry.1 != 0) {
        for term in pencil.row(i) {
            let sum = &mut products[pencil.variable(term) as usize];
            *sum = field.accumulate(
                *sum,
                field.multiply(y, matrix.coefficients[term]),
                u[pencil.col(term) as usize],
            );
        }
    }
    products.into_iter().all(|sum| field.settle(sum) == 0)
}
