//! Spec 5: Y*Ai*U = 0 for every i, with Y and U of full rank.

use crate::parallel::require_all;
use crate::products::{Arithmetic, Exactly, Matrix, Modulo, sufficient_primes};
use crate::residues::with_word;
use ncrank_certs::internal::{Integers, Linear, Meter, Number, Rows, Sparse, price};
use ncrank_certs::{Error, Field, require};
use num_bigint::BigInt;
use num_traits::Zero;
use std::marker::PhantomData;

pub fn verify(
    t: &Linear,
    rank: u64,
    left: &Sparse<Integers>,
    right: &Sparse<Integers>,
    meter: &Meter,
) -> Result<(), Error> {
    let (left, right) =
        (independent("Y", left, t.rows, t.field)?, independent("U", right, t.cols, t.field)?);
    let bound = (t.rows - left.height()) as u64 + (t.cols - right.height()) as u64;
    let meets = bound == rank;
    require!("5.2", meets, "the subspace proves rank <= {bound}, but the claim needs {rank}");

    // Each entry of y*Ai is a sum of at most m products, and each of (y*Ai)*U one of at most n.
    let (factors, length) = (Factors::new(&left, t, &right, meter)?, t.rows.max(t.cols) as u64);
    let primes = match t.field.prime() {
        Some(prime) => Some(vec![prime]),
        None => sufficient_primes(
            [&factors.y, &factors.a, &factors.u],
            length,
            factors.products,
            meter,
        )?,
    };
    let Some(primes) = primes else { return factors.require_zero(&Exactly(meter), true) };
    let many = primes.len() > 8;
    require_all(
        primes.len(),
        many,
        || (),
        |(), index| {
            let prime = primes[index];
            with_word!(prime, length, |W| factors
                .require_zero(&Modulo::<W>(prime, meter, PhantomData), !many))
        },
    )
}

/// Spec 5.1: the vectors lie in the field and are in echelon form, so they are independent.
fn independent<'a>(
    name: &str,
    vectors: &'a Sparse<Integers>,
    length: usize,
    field: Field,
) -> Result<Rows<'a, BigInt>, Error> {
    require!("5.1", field.contains_all(&vectors.values.0), "an entry of {name} is no residue");
    let vectors = vectors.rows(&vectors.values.0, length)?;
    let mut previous = None;
    for (index, number) in (0..vectors.height()).zip(1u64..) {
        let first = vectors.entries(index).next().filter(|(_, entry)| !entry.is_zero());
        let leading = first.map(|(position, _)| position);
        require!("5.1", previous < leading, "vector {number} of {name} breaks the echelon form");
        previous = leading;
    }
    Ok(vectors)
}

/// Y, the matrices A0, A1, ... side by side, and U.
struct Factors {
    y: Matrix,
    a: Matrix,
    u: Matrix,
    /// For each column of `a`: the i of its Ai, and its column there. Zero columns are left out.
    columns: Vec<(u32, u32)>,
    /// About how many products of two entries the rule takes.
    products: u64,
}

impl Factors {
    /// Spec 5.3: for each row y of Y and each i, the vector y*Ai*U is zero.
    fn require_zero<A: Arithmetic>(&self, arithmetic: &A, threaded: bool) -> Result<(), Error> {
        let entries = [
            arithmetic.entries(&self.y)?,
            arithmetic.entries(&self.a)?,
            arithmetic.entries(&self.u)?,
        ];
        let [y, a, u] = [(&self.y, 0), (&self.a, 1), (&self.u, 2)]
            .map(|(matrix, k)| matrix.layout.with(&entries[k]));
        let scratch = || (arithmetic.scratch(self.a.width), arithmetic.scratch(self.u.width));
        require_all(y.height(), threaded && y.height() > 32, scratch, |scratch, row| {
            let y: Vec<_> = y.entries(row).map(|(h, entry)| (h, entry.clone())).collect();
            for (i, y_ai) in self.split(arithmetic.times(&y, &a, &mut scratch.0)?) {
                let y_ai_u = arithmetic.times(&y_ai, &u, &mut scratch.1)?;
                require!(
                    "5.3",
                    y_ai_u.is_empty(),
                    "Y*A{i}*U is not zero at row {}, column {}",
                    row + 1,
                    y_ai_u[0].0 + 1
                );
            }
            Ok(())
        })
    }

    /// Cuts y*(A0 A1 ...) into the vectors y*Ai that are not zero.
    fn split<T>(&self, side_by_side: Vec<(usize, T)>) -> Vec<(u32, Vec<(usize, T)>)> {
        let mut parts: Vec<(u32, Vec<_>)> = Vec::new();
        for (place, entry) in side_by_side {
            let (i, j) = self.columns[place];
            match parts.last_mut() {
                Some((last, part)) if *last == i => part.push((j as usize, entry)),
                _ => parts.push((i, vec![(j as usize, entry)])),
            }
        }
        parts
    }

    fn new(
        left: &Rows<BigInt>,
        t: &Linear,
        right: &Rows<BigInt>,
        meter: &Meter,
    ) -> Result<Self, Error> {
        [t.rows, t.cols]
            .into_iter()
            .try_for_each(|lines| meter.keep(lines, 2 * price::LINE_BYTES))?;
        // The entries of some vectors, and how many there are at each index.
        let listed = |vectors: &Rows<BigInt>, length: usize| {
            let (mut entries, mut counts) = (Vec::new(), vec![0u64; length]);
            for vector in 0..vectors.height() {
                for (index, entry) in vectors.entries(vector) {
                    entries.push((vector as u32, index as u32, Number::from(entry.clone())));
                    counts[index] += 1;
                }
            }
            (entries, counts)
        };
        let ((y, in_y), (u, in_u)) = (listed(left, t.rows), listed(right, t.cols));
        // A term that meets no entry of Y or none of U adds nothing to Y*Ai*U.
        let mut terms: Vec<_> = t
            .terms
            .iter()
            .filter(|term| in_y[term.row as usize] > 0 && in_u[term.col as usize] > 0)
            .collect();
        terms.sort_by_key(|term| (term.variable, term.col));
        let (mut columns, mut a, mut products) = (Vec::new(), Vec::new(), 0u64);
        for column in terms
            .chunk_by(|first, second| (first.variable, first.col) == (second.variable, second.col))
        {
            let meetings: u64 = column.iter().map(|term| in_y[term.row as usize]).sum();
            products = products.saturating_add(
                meetings + meetings.min(left.height() as u64) * in_u[column[0].col as usize],
            );
            let place = u32::try_from(columns.len())
                .map_err(|_| Error::OverLimit("the matrix has 2^32 terms".into()))?;
            a.extend(column.iter().map(|term| (term.row, place, term.coefficient.clone())));
            columns.push((column[0].variable, column[0].col));
        }
        let u = u.into_iter().map(|(vector, index, entry)| (index, vector, entry)).collect();
        let (y, u) =
            (Matrix::new(left.height(), t.rows, y), Matrix::new(t.cols, right.height(), u));
        Ok(Self { y, a: Matrix::new(t.rows, columns.len(), a), u, columns, products })
    }
}
