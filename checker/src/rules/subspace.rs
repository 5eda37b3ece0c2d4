//! Spec 5: Y*Ai*U = 0 for every label i, with Y and U of full rank.

use super::point::weights;
use crate::parallel::require_all;
use crate::products::{
    Arithmetic, EXPONENT_BITS, Exactly, Matrix, Modulo, Monomial, Summand, monomial,
    sufficient_primes,
};
use crate::residues::with_word;
use ncrank_certs::internal::{Integers, Linear, Meter, Number, Sparse, Term, price};
use ncrank_certs::{Error, require};
use num_traits::Zero;
use std::marker::PhantomData;

/// What the subspace must show.
pub enum Bound {
    Rank(u64),
    /// At all sizes, T has no more rank than its auxiliary rows give it.
    Auxiliary,
}

pub fn verify(
    t: &Linear,
    bound: Bound,
    [left, right]: [&Sparse<Integers>; 2],
    monomials: Option<&Vec<Vec<u32>>>,
    meter: &Meter,
) -> Result<(), Error> {
    let scalars: Vec<_> = (1..=t.variables).filter(|x| t.shape(*x).is_scalar()).collect();
    if let Some(monomials) = monomials {
        let are_complete = !monomials.is_empty()
            && monomials.iter().all(|exponents| exponents.len() == scalars.len());
        require!(
            "5.4",
            are_complete && monomials.is_sorted_by(|a, b| a < b),
            "the monomials are malformed or out of order"
        );
    }
    let monomials: Vec<_> =
        monomials.map_or(vec![Monomial::ZERO], |all| all.iter().map(|e| monomial(e)).collect());
    let monomials = (!scalars.is_empty()).then_some(&monomials[..]);

    // Spec 5.2: r[sort] counts the rows and columns of a sort, less its vectors.
    let mut r = vec![0u64; t.shapes.map_or(1, |shapes| shapes.sorts.len()) + 1];
    (0..t.rows)
        .map(|i| t.row_sort(i))
        .chain((0..t.cols).map(|j| t.col_sort(j)))
        .for_each(|sort| r[sort] += 1);
    let y = Vectors::independent("Y", left, (t.rows, &|i| t.row_sort(i)), monomials, t, meter)?;
    let u = Vectors::independent("U", right, (t.cols, &|j| t.col_sort(j)), monomials, t, meter)?;
    y.sorts.iter().chain(&u.sorts).for_each(|sort| r[*sort] -= 1);
    match bound {
        Bound::Rank(rank) => {
            let bound: u128 =
                weights(t).into_iter().zip(r).map(|(w, r)| u128::from(w) * u128::from(r)).sum();
            require!(
                "5.2",
                (bound == rank.into()),
                "the subspace proves rank <= {bound}, but the claim needs {rank}"
            );
        }
        Bound::Auxiliary => {
            let mut auxiliary = vec![0; r.len()];
            (0..t.auxiliary).for_each(|i| auxiliary[t.row_sort(i)] += 1);
            require!(
                "5.2",
                (r == auxiliary),
                "for some sort, the subspace does not match the auxiliary rows"
            );
        }
    }

    // Each entry of y*Ai is a sum of at most m products, and each of (y*Ai)*U one of at most n.
    let (factors, length) = (Factors::new(y, t, u, &scalars, meter)?, t.rows.max(t.cols) as u64);
    let primes = match t.field.prime() {
        Some(prime) => Some(vec![prime]),
        None if !scalars.is_empty() => None,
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

/// The rows of `left` or of `right`.
struct Vectors {
    /// The vector, the index and the value of each term that is not zero.
    summands: Vec<Summand>,
    sorts: Vec<usize>,
    /// For each index, the number of terms there.
    counts: Vec<u64>,
}

impl Vectors {
    /// Spec 5.1: each vector lies in the field and in one sort. They are in echelon form, so they
    /// are independent.
    fn independent(
        name: &str,
        matrix: &Sparse<Integers>,
        (length, sort): (usize, &dyn Fn(usize) -> usize),
        monomials: Option<&[Monomial]>,
        t: &Linear,
        meter: &Meter,
    ) -> Result<Self, Error> {
        require!("5.1", t.field.contains_all(&matrix.values.0), "an entry of {name} is no residue");
        let count = monomials.map_or(1, <[_]>::len);
        let width = length
            .checked_mul(count)
            .ok_or_else(|| Error::OverLimit(format!("{name} is too wide for this machine")))?;
        let vectors = matrix.rows(&matrix.values.0, width)?;
        meter.keep(length, 2 * price::LINE_BYTES)?;
        let (mut found, mut previous) =
            (Self { summands: Vec::new(), sorts: Vec::new(), counts: vec![0; length] }, None);
        for vector in 0..vectors.height() {
            let first = vectors.entries(vector).next().filter(|(_, entry)| !entry.is_zero());
            let leading = first.map(|(column, _)| column / count);
            require!(
                "5.1",
                previous < leading,
                "vector {} of {name} breaks the echelon form",
                vector + 1
            );
            previous = leading;
            found.sorts.extend(leading.map(sort));
            for (column, entry) in vectors.entries(vector).filter(|(_, entry)| !entry.is_zero()) {
                let (index, monomial) = (column / count, monomials.map(|all| &all[column % count]));
                require!(
                    "5.1",
                    (sort(index) == found.sorts[vector]),
                    "vector {} of {name} lies in two sorts",
                    vector + 1
                );
                monomial.map_or(Ok(()), |monomial| meter.keep(2, monomial.bits() / 8))?;
                found.summands.push((
                    vector as u32,
                    index as u32,
                    Number::from(entry.clone()),
                    monomial.cloned().map(Box::new),
                ));
                found.counts[index] += 1;
            }
        }
        Ok(found)
    }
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
        y: Vectors,
        t: &Linear,
        u: Vectors,
        scalars: &[usize],
        meter: &Meter,
    ) -> Result<Self, Error> {
        // The terms of a scalar join the constant part, with that scalar as their monomial.
        let scalar = |term: &Term| scalars.binary_search(&(term.variable as usize)).ok();
        let key = |term: &Term| (if scalar(term).is_some() { 0 } else { term.variable }, term.col);
        // A term that meets no entry of Y or none of U adds nothing to Y*Ai*U.
        let mut terms: Vec<_> = t
            .terms
            .iter()
            .filter(|term| y.counts[term.row as usize] > 0 && u.counts[term.col as usize] > 0)
            .collect();
        terms.sort_by_key(key);
        let (mut columns, mut a, mut products) = (Vec::new(), Vec::new(), 0u64);
        for column in terms.chunk_by(|first, second| key(first) == key(second)) {
            let meetings: u64 =
                column.iter().map(|term| y.counts[term.row as usize]).fold(0, u64::saturating_add);
            let onward =
                meetings.min(y.sorts.len() as u64).saturating_mul(u.counts[column[0].col as usize]);
            products = products.saturating_add(meetings).saturating_add(onward);
            let place = u32::try_from(columns.len())
                .map_err(|_| Error::OverLimit("the matrix has 2^32 terms".into()))?;
            meter.keep(column.len(), 10 * scalars.len() as u64)?;
            let monomial = |term| {
                scalar(term)
                    .map_or(Monomial::ZERO, |k| Monomial::from(1) << (EXPONENT_BITS * k as u64))
            };
            a.extend(column.iter().map(|term| {
                (
                    term.row,
                    place,
                    term.coefficient.clone(),
                    (!scalars.is_empty()).then(|| Box::new(monomial(term))),
                )
            }));
            columns.push(key(&column[0]));
        }
        let transposed = u
            .summands
            .into_iter()
            .map(|(vector, index, number, monomial)| (index, vector, number, monomial));
        let (y, u) = (
            Matrix::new(y.sorts.len(), t.rows, y.summands),
            Matrix::new(t.cols, u.sorts.len(), transposed.collect()),
        );
        Ok(Self { y, a: Matrix::new(t.rows, columns.len(), a), u, columns, products })
    }
}
