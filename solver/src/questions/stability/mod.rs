//! Semistability of quiver representations, and Brascamp-Lieb data. Both ask for the
//! subrepresentation of the highest weight, which one weighted rank gives.

mod brascamp_lieb;
mod filtration;
mod polytope;

pub use brascamp_lieb::{DatumAnswer, brascamp_lieb};
pub use filtration::{QuiverAnswer, quiver};

use super::weighted::{self, Known};
use crate::error::{Error, Result};
use crate::options::{Options, Upper};
use ncrank_certs::internal::{self, Number, gcd};
use ncrank_certs::{Certificate, Limits};
use ncrank_formats::internal::{Reduction, Representation, Span, Vector, product};
use num_bigint::BigInt;
use std::cell::RefCell;
use std::time::Instant;

/// A certificate, with what it is for.
pub struct Proof {
    /// A word or two for the name of its file.
    pub label: String,
    /// The option of `ncrank convert` that gives its statement.
    pub flag: String,
    pub certificate: Certificate,
}

/// What all the ranks of one question share.
pub struct Setting<'a> {
    options: &'a Options,
    limits: &'a Limits,
    start: Instant,
    known: RefCell<Vec<Known>>,
}

/// The greatest of the subrepresentations that have the highest weight.
struct Heaviest {
    spaces: Vec<Span>,
    /// `None` if the weights are not of both signs.
    certificate: Option<Certificate>,
}

impl Heaviest {
    fn dims(&self) -> Vec<usize> {
        self.spaces.iter().map(Span::dimension).collect()
    }
}

impl<'a> Setting<'a> {
    pub fn new(options: &'a Options, limits: &'a Limits) -> Self {
        Self { options, limits, start: Instant::now(), known: RefCell::default() }
    }

    /// The vectors of the least Y are linear forms on the vertices of negative weight. The answer is
    /// where they vanish, and all that they give when composed with paths.
    fn heaviest(&self, representation: &Representation, weights: &[Number]) -> Result<Heaviest> {
        if self.options.upper == Upper::Pit {
            return Err(Error::Unsupported(
                "a transcript holds no subrepresentation: use --upper subspace".into(),
            ));
        }
        let Representation { field, dims, arrows } = representation;
        let Reduction { statement, row_vertices } =
            representation.reduce(weights, self.limits).map_err(Error::TooLarge)?;
        let time_limit =
            self.options.time_limit.map(|limit| limit.saturating_sub(self.start.elapsed()));
        let options = Options { time_limit, ..self.options.clone() };
        let certificate = statement
            .map(|statement| {
                weighted::with_least_subspace(statement, &options, &mut self.known.borrow_mut())
            })
            .transpose()?;

        let rows: Vec<_> =
            row_vertices.iter().flat_map(|v| (0..dims[*v]).map(|place| (*v, place))).collect();
        let form = |entries: &mut dyn Iterator<Item = (usize, Number)>| -> (usize, Vector) {
            let entries: Vec<_> = entries.filter(|entry| entry.1 != Number::ZERO).collect();
            let vertex = rows[entries[0].0].0;
            let mut form = vec![Number::ZERO; dims[vertex]];
            entries.into_iter().for_each(|(row, x)| form[rows[row].1] = x);
            (vertex, form)
        };
        let mut waiting: Vec<_> = match certificate.as_ref().map(|certificate| &certificate.upper) {
            Some(internal::Upper::Subspace { left, .. }) => {
                let left = left.rows(&left.values.0, rows.len())?;
                (0..left.height())
                    .map(|i| form(&mut left.entries(i).map(|(row, x)| (row, x.clone().into()))))
                    .collect()
            }
            _ => (0..rows.len()).map(|row| form(&mut [(row, Number::ONE)].into_iter())).collect(),
        };
        let mut forms: Vec<_> = dims.iter().map(|dim| Span::new(*field, *dim)).collect();
        while let Some((vertex, form)) = waiting.pop() {
            if forms[vertex].insert(&form) {
                let before = arrows.iter().filter(|arrow| arrow.to == vertex);
                waiting.extend(before.map(|a| {
                    (
                        a.from,
                        product(*field, &form, a.matrix.iter().map(|row| &row[..]), dims[a.from]),
                    )
                }));
            }
        }
        Ok(Heaviest { spaces: forms.iter().map(Span::annihilator).collect(), certificate })
    }
}

/// The echelon basis, each vector with its denominators cleared.
fn basis_text(space: &Span) -> Vec<Vec<String>> {
    let cleared = |vector: &Vector| {
        let common = vector
            .iter()
            .map(|x| x.parts().1)
            .fold(BigInt::from(1), |all, next| &next / gcd(&all, &next) * all);
        vector.iter().map(|x| x.times(&common.clone().into()).to_string()).collect()
    };
    space.basis().map(cleared).collect()
}

/// As `(1, 2, 3)`.
fn tuple<T: ToString>(items: &[T]) -> String {
    format!("({})", items.iter().map(T::to_string).collect::<Vec<_>>().join(", "))
}

/// A basis on one line, unless it is too long to read.
fn span_text(basis: &[Vec<String>], length: usize) -> String {
    let vectors = basis.iter().map(|vector| tuple(vector)).collect::<Vec<_>>().join(", ");
    match basis.len() {
        0 => "zero".into(),
        count if count == length => "everything".into(),
        count if vectors.len() > 400 => format!("dimension {count}; --json gives the basis"),
        _ => format!("spanned by {vectors}"),
    }
}

fn sign(number: &Number) -> num_bigint::Sign {
    number.parts().0.sign()
}
