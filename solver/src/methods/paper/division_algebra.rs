//! The cyclic division algebra of section 2.2, built on K = GF(q^l) over F = GF(q).
//!
//! Let s be the Frobenius map of K. Every F-linear map of K is in one way only a sum of maps
//! `x -> b_j * s^j(x)`. Giving the j-th the factor v^j, for an indeterminate v, puts it in the
//! algebra (K(z)/F(z), s, z) with z = v^l, in which every nonzero element is invertible.

use crate::error::Result;
use crate::tools::arithmetic::{FiniteField, Quotient};
use crate::tools::linalg::{Lu, Row};
use crate::tools::pencil::Witness;
use crate::tools::{memory, progress::Monitor};

type Matrix<F> = Vec<Vec<<F as FiniteField>::Element>>;

/// The curve v -> q(v) through a witness q = q(1).
pub struct Curve<F: FiniteField> {
    extension: Quotient<F>,
    /// Row i of the j-th matrix is s^j(t^i).
    conjugates: Vec<Matrix<F>>,
    /// For each variable, its b_0, b_1, ...; none if its matrix is zero.
    coefficients: Vec<Matrix<F>>,
}

impl<F: FiniteField> Curve<F> {
    pub fn through(field: &F, witness: &Witness<F::Element>) -> Result<Self> {
        let size = witness.size;
        memory::require(size.saturating_pow(3), 16, || {
            format!("a division algebra of index {size}")
        })?;
        let extension = Quotient::new(field, size);
        let basis: Matrix<F> = (0..size).map(|i| extension.basis(i)).collect();
        let frobenius: Matrix<F> = basis.iter().map(|power| extension.frobenius(power)).collect();
        let orbit = |vectors: Matrix<F>| {
            let next = |vectors: &Matrix<F>| {
                Some(vectors.iter().map(|x| apply(field, x, &frobenius)).collect())
            };
            std::iter::successors(Some(vectors), next).take(size).collect::<Vec<_>>()
        };
        let conjugates = orbit(basis);
        let dual_conjugates = orbit(dual_basis(&extension, &conjugates)?);

        // With the basis e_i and its dual f_i, x is the sum of Trace(f_i * x) * e_i. So the map q
        // has b_j = the sum over i of q(e_i) * s^j(f_i).
        let coefficient = |variable: usize, duals: &Matrix<F>| {
            let mut sum = vec![field.zero(); size];
            for (i, dual) in duals.iter().enumerate() {
                let product = extension.multiply(witness.row(variable, i), dual);
                field.subtract_multiple(&mut sum, field.negate(field.one()), &product);
            }
            sum
        };
        let of_variable = |variable| match witness.uses(variable) {
            true => dual_conjugates.iter().map(|duals| coefficient(variable, duals)).collect(),
            false => Vec::new(),
        };
        let coefficients = (0..witness.variables()).map(of_variable).collect();
        Ok(Self { extension, conjugates, coefficients })
    }

    /// q(v): row i of a matrix is the sum over j of `v^j * b_j * s^j(t^i)`.
    pub fn at(&self, v: F::Element) -> Witness<F::Element> {
        let (field, size) = (&self.extension.base, self.extension.degree());
        let mut entries = vec![field.zero(); self.coefficients.len() * size * size];
        for (matrix, coefficients) in entries.chunks_mut(size * size).zip(&self.coefficients) {
            for (j, (b, conjugates)) in (0..).zip(coefficients.iter().zip(&self.conjugates)) {
                let factor = field.negate(field.power(v, j));
                for (row, conjugate) in matrix.chunks_mut(size).zip(conjugates) {
                    field.subtract_multiple(row, factor, &self.extension.multiply(b, conjugate));
                }
            }
        }
        Witness::square(size, entries)
    }
}

fn apply<F: FiniteField>(field: &F, vector: &[F::Element], matrix: &Matrix<F>) -> Vec<F::Element> {
    let mut image = vec![field.zero(); vector.len()];
    for (entry, row) in vector.iter().zip(matrix) {
        field.subtract_multiple(&mut image, field.negate(*entry), row);
    }
    image
}

/// The f_i with Trace(f_i * t^k) = 1 for k = i and 0 otherwise. The trace form of a finite field
/// is never degenerate, whatever the characteristic.
fn dual_basis<F: FiniteField>(
    extension: &Quotient<F>,
    conjugates: &[Matrix<F>],
) -> Result<Matrix<F>> {
    let (field, size) = (&extension.base, extension.degree());
    let trace =
        |i: usize| conjugates.iter().fold(field.zero(), |sum, matrix| field.add(sum, matrix[i][0]));
    let traces: Vec<_> = (0..size).map(trace).collect();
    let form = |i| -> Row<_> {
        let products = extension.matrix(&extension.basis(i));
        (0..)
            .zip(products.iter().map(|x| field.dot(x, &traces)))
            .filter(|e| e.1 != field.zero())
            .collect()
    };
    let lu = Lu::new(field, (0..size).map(form).collect(), size, &Monitor::default())?;
    let mut sums = lu.accumulator();
    let dual = |i| {
        let solution =
            lu.solve(&[(i, field.one())], &mut sums).expect("the trace form is invertible");
        let mut vector = vec![field.zero(); size];
        solution.into_iter().for_each(|(place, entry)| vector[place as usize] = entry);
        vector
    };
    Ok((0..size as u32).map(dual).collect())
}
