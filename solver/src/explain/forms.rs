//! Exact matrices of linear forms, and the factorization of T through its rank.

use crate::error::{Error, Result};
use crate::tools::linalg::Row;
use crate::tools::pencil::{Pencil, Subspace};
use ncrank_certs::Field;
use ncrank_certs::internal::{Number, Term, linear_text};
use num_bigint::BigInt;
use std::collections::BTreeMap;

/// The terms are sorted and nonzero, as in a statement.
#[derive(Clone, PartialEq)]
pub struct Forms {
    pub rows: usize,
    pub cols: usize,
    pub terms: Vec<Term>,
}

fn constant(row: u32, col: u32, coefficient: Number) -> Term {
    Term { row, col, variable: 0, coefficient }
}

fn in_field(field: Field, number: Number) -> Number {
    field.reduce(number).expect("only nonzero elements are inverted")
}

impl Forms {
    fn new(rows: usize, cols: usize, mut terms: Vec<Term>) -> Self {
        terms.sort_by_key(|term| (term.row, term.col, term.variable));
        Self { rows, cols, terms }
    }

    pub fn of_pencil(pencil: &Pencil) -> Self {
        Self::new(pencil.rows, pencil.cols, pencil.terms.iter().collect())
    }

    pub fn of_integers(rows: &[Row<BigInt>], cols: usize) -> Self {
        let terms = rows
            .iter()
            .zip(0..)
            .flat_map(|(row, i)| row.iter().map(move |(j, x)| constant(i, *j, x.clone().into())));
        Self::new(rows.len(), cols, terms.collect())
    }

    /// Rows with a column for each index and monomial, as in spec 5. `labels` names the monomials.
    pub fn of_polynomials(rows: &[Row<BigInt>], cols: usize, labels: &[u32]) -> Self {
        let count = labels.len() as u32;
        let split = |term: Term| Term {
            col: term.col / count,
            variable: labels[(term.col % count) as usize],
            ..term
        };
        Self::new(
            rows.len(),
            cols,
            Self::of_integers(rows, cols).terms.into_iter().map(split).collect(),
        )
    }

    pub fn transposed(self) -> Self {
        let terms =
            self.terms.into_iter().map(|term| Term { row: term.col, col: term.row, ..term });
        Self::new(self.cols, self.rows, terms.collect())
    }

    fn row(&self, row: u32) -> &[Term] {
        let start = |row| self.terms.partition_point(|term| term.row < row);
        &self.terms[start(row)..start(row + 1)]
    }

    /// The nonzero entries as text, with their rows and columns.
    pub fn entries(
        &self,
        names: &[String],
        field: Field,
    ) -> impl Iterator<Item = (usize, usize, String)> {
        let entries = self.terms.chunk_by(|a, b| (a.row, a.col) == (b.row, b.col));
        entries.map(move |terms| {
            (terms[0].row as usize, terms[0].col as usize, linear_text(terms, names, field))
        })
    }

    /// The product, which must be linear again.
    pub fn times(&self, other: &Self, field: Field) -> Result<Self> {
        let mut terms = Vec::new();
        for row in self.terms.chunk_by(|a, b| a.row == b.row) {
            let mut sums: BTreeMap<(u32, u32), Number> = BTreeMap::new();
            for (x, y) in row.iter().flat_map(|x| other.row(x.col).iter().map(move |y| (x, y))) {
                if x.variable != 0 && y.variable != 0 {
                    return Err(Error::Internal(
                        "a product of linear matrices is not linear".into(),
                    ));
                }
                let sum = sums.entry((y.col, x.variable + y.variable)).or_insert(Number::ZERO);
                *sum = in_field(field, sum.plus(&x.coefficient.times(&y.coefficient)));
            }
            let nonzero = sums.into_iter().filter(|(_, sum)| *sum != Number::ZERO);
            terms.extend(nonzero.map(|((col, variable), coefficient)| Term {
                row: row[0].row,
                col,
                variable,
                coefficient,
            }));
        }
        Ok(Self { rows: self.rows, cols: other.cols, terms })
    }

    /// The rows of the identity at these positions.
    fn selecting(positions: &[u32], length: usize) -> Self {
        Self::new(
            positions.len(),
            length,
            positions.iter().zip(0..).map(|(j, i)| constant(i, *j, Number::ONE)).collect(),
        )
    }

    fn above(mut self, below: Self) -> Self {
        let shift = self.rows as u32;
        self.terms
            .extend(below.terms.into_iter().map(|term| Term { row: term.row + shift, ..term }));
        Self { rows: self.rows + below.rows, ..self }
    }
}

/// The positions at which no vector starts.
pub fn free_positions(vectors: &[Row<BigInt>], length: usize) -> Vec<u32> {
    let is_free = |at: &u32| vectors.binary_search_by_key(at, |vector| vector[0].0).is_err();
    (0..length as u32).filter(is_free).collect()
}

/// The reduced echelon form of vectors in echelon form. A stranger's may not be reduced.
fn reduced(vectors: &[Row<BigInt>], length: usize, field: Field) -> Forms {
    let mut done: BTreeMap<u32, BTreeMap<u32, Number>> = BTreeMap::new();
    for vector in vectors.iter().rev() {
        let scale =
            Number::from(vector[0].1.clone()).reciprocal().expect("a leading entry is not zero");
        let scaled = vector
            .iter()
            .map(|(j, x)| (*j, in_field(field, Number::from(x.clone()).times(&scale))));
        let mut row: BTreeMap<_, _> = scaled.collect();
        for (column, later) in vector.iter().filter_map(|(j, _)| done.get_key_value(j)) {
            let factor = row[column].times(&Number::MINUS_ONE);
            for (j, entry) in later {
                let sum = row.entry(*j).or_insert(Number::ZERO);
                *sum = in_field(field, sum.plus(&factor.times(entry)));
            }
        }
        row.retain(|_, entry| *entry != Number::ZERO);
        done.insert(vector[0].0, row);
    }
    let terms = done
        .into_values()
        .zip(0..)
        .flat_map(|(row, i)| row.into_iter().map(move |(j, x)| constant(i, j, x)));
    Forms::new(vectors.len(), length, terms.collect())
}

/// A basis of the vectors orthogonal to the rows of a reduced matrix: the identity at `free`.
fn annihilator(reduced: &Forms, free: &[u32], field: Field) -> Forms {
    let mut terms = Forms::selecting(free, reduced.cols).terms;
    for row in reduced.terms.chunk_by(|a, b| a.row == b.row) {
        for term in &row[1..] {
            let vector = free.partition_point(|at| *at < term.col) as u32;
            terms.push(constant(
                vector,
                row[0].col,
                in_field(field, term.coefficient.times(&Number::MINUS_ONE)),
            ));
        }
    }
    Forms::new(free.len(), reduced.cols, terms)
}

/// P and Q with linear entries and T = P*Q, of inner size (m - a) + (n - b).
///
/// Each row of T at which Y has a pivot is a row of Y*T minus a combination of the other rows.
/// And the rows of Y*T vanish on U, so they are combinations of U's annihilator.
pub fn factor(
    pencil: &Pencil,
    Subspace { left, right, .. }: &Subspace<BigInt>,
) -> Result<(Forms, Forms)> {
    let (field, m, n, matrix) = (pencil.field, pencil.rows, pencil.cols, Forms::of_pencil(pencil));
    let (y, u) = (reduced(left, m, field), reduced(right, n, field));
    let (free_rows, free_cols) = (free_positions(left, m), free_positions(right, n));
    let pivots: Vec<_> = left.iter().map(|vector| vector[0].0).collect();

    let kept_columns = matrix.times(&Forms::selecting(&free_cols, n).transposed(), field)?;
    let corrections =
        Forms::selecting(&pivots, m).transposed().times(&y.times(&kept_columns, field)?, field)?;
    let p = annihilator(&y, &free_rows, field).above(corrections.transposed()).transposed();
    let q = Forms::selecting(&free_rows, m)
        .times(&matrix, field)?
        .above(annihilator(&u, &free_cols, field));
    match p.times(&q, field)? == matrix {
        true => Ok((p, q)),
        false => Err(Error::Internal("P*Q differs from T".into())),
    }
}
