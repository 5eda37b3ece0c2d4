//! The linear matrix T under study, its evaluation, and the identity test that all methods share.

pub mod closure;
pub mod identity_test;
mod reduced;
pub mod sampling;
mod sizing;
mod sorted;
mod subspace;
mod walk;
mod witness;

pub use reduced::Reduced;
pub use sizing::Sizing;
pub use sorted::{Evaluated, SizedPoint, Sorted};
pub use subspace::Subspace;
pub use witness::Witness;

use crate::error::Result;
use crate::tools::linalg::matching::Pattern;
use crate::tools::memory;
use ncrank_certs::internal::{Linear, Meter, Parts, Term, Terms, linearize};
use ncrank_certs::{Field, Limits};
use std::borrow::Cow;
use std::ops::Deref;
use std::sync::OnceLock;

/// A linear matrix, indexed by rows.
pub struct Pencil<'a> {
    linear: Linear<'a>,
    /// For the columns, and for the rows.
    slots: [OnceLock<Slots>; 2],
}

/// A numbering of the nonzero columns of A1, A2, ..., in that order.
pub struct Slots {
    /// For each term with a variable, the number of its column.
    pub of_term: Vec<u32>,
    /// For each number, the variable and the column.
    pub keys: Vec<(u32, u32)>,
}

impl<'a> Deref for Pencil<'a> {
    type Target = Linear<'a>;

    fn deref(&self) -> &Linear<'a> {
        &self.linear
    }
}

impl<'a> Pencil<'a> {
    /// A statement has passed its own limits, so only memory limits its linear matrix.
    pub fn of(parts: &'a Parts) -> Result<Self> {
        let (rows, cols) = (parts.rows as usize, parts.cols as usize);
        memory::require(rows + cols, 200, || format!("a {rows} x {cols} matrix"))?;
        Ok(Self::new(linearize(parts, &Meter::new(&Limits::none(), 0))?))
    }

    fn new(linear: Linear<'a>) -> Self {
        Self { linear, slots: Default::default() }
    }

    pub fn col(&self, term: usize) -> u32 {
        self.terms.col.get(term) as u32
    }

    /// 0 for the constant.
    pub fn variable(&self, term: usize) -> u32 {
        self.terms.variable.get(term) as u32
    }

    pub fn is_sparse(&self) -> bool {
        self.is_sparse_with(self.terms.count())
    }

    pub fn is_sparse_with(&self, entries: usize) -> bool {
        entries.saturating_mul(8) < self.rows.saturating_mul(self.cols)
    }

    /// The positions of the terms whose variable is wanted. Variable 0 is the constant.
    pub fn pattern(&self, wanted: impl Fn(u32) -> bool) -> Pattern {
        let columns = |row| {
            self.row(row).filter(|term| wanted(self.variable(*term))).map(|term| self.col(term))
        };
        Pattern::new(self.cols, (0..self.rows).map(columns))
    }

    /// A matrix of format 1.
    pub fn from_terms(
        field: Field,
        (rows, cols): (usize, usize),
        variables: usize,
        mut terms: Vec<Term>,
    ) -> Pencil<'static> {
        terms.sort_unstable_by_key(Term::key);
        let terms: Terms = terms.into_iter().collect();
        let (row_starts, terms) = (terms.row_starts(rows), Cow::Owned(terms));
        Pencil::new(Linear { field, rows, cols, variables, terms, row_starts, ..Linear::default() })
    }

    pub fn slots(&self) -> &Slots {
        self.slots[0].get_or_init(|| self.number_lines(|term| self.col(term)))
    }

    /// The same for the nonzero rows.
    pub fn row_slots(&self) -> &Slots {
        self.slots[1].get_or_init(|| {
            let rows: Vec<_> =
                (0..self.rows).flat_map(|i| self.row(i).map(move |_| i as u32)).collect();
            self.number_lines(|term| rows[term])
        })
    }

    fn number_lines(&self, line: impl Fn(usize) -> u32) -> Slots {
        let keyed = (0..self.terms.count()).map(|term| ((self.variable(term), line(term)), term));
        let mut keyed: Vec<_> = keyed.filter(|((variable, _), _)| *variable != 0).collect();
        keyed.sort_unstable_by_key(|(key, _)| *key);
        let mut slots = Slots { of_term: vec![0; self.terms.count()], keys: Vec::new() };
        for same in keyed.chunk_by(|a, b| a.0 == b.0) {
            same.iter().for_each(|(_, index)| slots.of_term[*index] = slots.keys.len() as u32);
            slots.keys.push(same[0].0);
        }
        slots
    }
}
