//! `ncrank explain`: the proof in a verified certificate, for a person.

mod document;
mod forms;
mod json;
mod latex;
mod picture;
mod story;

pub use picture::PICTURE_MARK;

use crate::error::{Error, Result};
use crate::tools::linalg::Row;
use crate::tools::linalg::matching::{self, Matching};
use crate::tools::pencil::{Pencil, Subspace};
use crate::tools::progress::Monitor;
use forms::Forms;
use ncrank_certs::internal::{Integers, Sparse, Term, Upper};
use ncrank_certs::{Certificate, Limits};
use num_bigint::BigInt;
use num_traits::Zero;

/// The parts of a proof, ready to be told in any form.
pub struct Explanation<'a> {
    certificate: &'a Certificate,
    /// The linear matrix T, and its rank.
    pencil: Pencil<'a>,
    rank: usize,
    /// Each variable's matrix. A variable whose matrix is zero is left out.
    witness: Vec<(&'a str, Forms)>,
    subspace: Subspace<BigInt>,
    /// Only for the matrix of a graph.
    matching: Option<Matching>,
    /// P and Q with T = P*Q, if they were asked for.
    factors: Option<(Forms, Forms)>,
}

impl<'a> Explanation<'a> {
    /// The certificate must have been verified.
    pub fn new(certificate: &'a Certificate, with_factors: bool) -> Result<Self> {
        let pencil = Pencil::of(certificate.statement().parts())?;
        let (rank, d) = (pencil.auxiliary + certificate.rank(), certificate.dimension());
        let stacked = rows_of(&certificate.lower.witness, d)?;
        let matrices = certificate.statement().variables().iter().zip(stacked.chunks(d));
        let used = matrices.filter(|(_, rows)| rows.iter().any(|row| !row.is_empty()));
        let witness =
            used.map(|(name, rows)| (name.as_str(), Forms::of_integers(rows, d))).collect();

        let subspace = subspace_of(certificate, &pencil)?;
        let matching = is_graph(&pencil)
            .then(|| matching::maximum(&pencil.pattern(|_| true), &Monitor::default()));
        let matching = matching.transpose()?.filter(|matching| matching.pairs.len() == rank);
        let factors = with_factors.then(|| forms::factor(&pencil, &subspace)).transpose()?;
        Ok(Self { certificate, pencil, rank, witness, subspace, matching, factors })
    }

    /// As plain text.
    pub fn text(&self) -> String {
        document::text(&self.story())
    }

    /// As a LaTeX document.
    pub fn latex(&self) -> String {
        latex::document(&self.story())
    }

    /// R, and the transpose of C, such that R*T*C has the zero block in its lower left corner.
    fn bases(&self) -> (Vec<Row<BigInt>>, Vec<Row<BigInt>>) {
        let Subspace { left, right } = &self.subspace;
        let units = |vectors: &[Row<BigInt>], length| -> Vec<Row<BigInt>> {
            forms::free_positions(vectors, length)
                .into_iter()
                .map(|at| vec![(at, 1.into())])
                .collect()
        };
        (
            [units(left, self.pencil.rows), left.clone()].concat(),
            [right.clone(), units(right, self.pencil.cols)].concat(),
        )
    }
}

fn rows_of(matrix: &Sparse<Integers>, width: usize) -> Result<Vec<Row<BigInt>>> {
    let rows = matrix.rows(&matrix.values.0, width)?;
    let row = |i| {
        rows.entries(i)
            .filter(|entry| !entry.1.is_zero())
            .map(|(j, x)| (j as u32, x.clone()))
            .collect()
    };
    Ok((0..rows.height()).map(row).collect())
}

/// A transcript holds its subspace only implicitly, so then one is found again and checked.
fn subspace_of(certificate: &Certificate, pencil: &Pencil) -> Result<Subspace<BigInt>> {
    if let Upper::Subspace { left, right } = &certificate.upper {
        return Ok(Subspace {
            left: rows_of(left, pencil.rows)?,
            right: rows_of(right, pencil.cols)?,
        });
    }
    let solved = crate::solve(certificate.statement().clone(), &Default::default())?;
    let verified = ncrank_check::check(&solved.certificate.encode(), &Limits::none())?;
    match verified.rank() == certificate.rank() {
        true => subspace_of(&verified, pencil),
        false => Err(Error::Internal("two verified certificates disagree".into())),
    }
}

/// Whether each variable stands for one edge: it is alone in one entry, or in two mirrored ones.
fn is_graph(pencil: &Pencil) -> bool {
    let mut first_seen = vec![None; pencil.variables + 1];
    let is_alone = pencil.terms.iter().is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col));
    let is_edge = |term: Term| {
        let first = *first_seen[term.variable as usize].get_or_insert((term.row, term.col));
        term.variable != 0 && [(term.row, term.col), (term.col, term.row)].contains(&first)
    };
    is_alone && pencil.variables > 0 && pencil.terms.iter().all(is_edge)
}
