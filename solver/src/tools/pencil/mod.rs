//! The linear matrix T under study, its evaluation, and the identity test that all methods share.

pub mod closure;
mod reduced;
mod sizing;
mod subspace;
mod walk;
mod witness;

pub use reduced::Reduced;
pub use sizing::{Lines, Sizing};
pub use subspace::Subspace;
pub use walk::Trace;
pub use witness::Witness;

use crate::error::Result;
use crate::tools::linalg::{Row, matching::Pattern};
use crate::tools::memory;
use ncrank_certs::Field;
use ncrank_certs::internal::{
    Label, Linear, Number, Parts, Root, Term, Terms, Unlimited, Words, linearize,
};
use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::sync::OnceLock;

/// A linear matrix, indexed by rows.
pub struct Pencil<'a> {
    linear: Linear<'a>,
    /// The terms that have scalars, each with the number of its monomial.
    pub scalar_terms: Vec<(usize, usize)>,
    /// Each lists scalars, by their places among the scalars, with their exponents.
    pub monomials: Vec<Vec<(u32, u32)>>,
    /// The scalars get their values before anything else is done, so here the labels have none.
    letters: Option<Words>,
    /// For the columns, and for the rows.
    slots: [OnceLock<Slots>; 2],
    counts: OnceLock<Vec<usize>>,
}

/// A numbering of the nonzero columns of A0, A1, ..., in that order.
pub struct Slots {
    /// For each term, the number of its column.
    pub of_term: Vec<u32>,
    /// For each number, the label and the column.
    pub keys: Vec<(u32, u32)>,
}

/// Some of the indices of the terms. A long loop over them is several times faster in this form.
fn unpack<'a>(words: &Words, range: Range<usize>, buffer: &'a mut Vec<u32>) -> &'a [u32] {
    let bytes = words.tagged().1;
    buffer.clear();
    match bytes.len().checked_div(words.count()) {
        Some(1) => buffer.extend(bytes[range].iter().map(|x| u32::from(*x))),
        Some(2) => buffer
            .extend(bytes.as_chunks().0[range].iter().map(|x| u32::from(u16::from_le_bytes(*x)))),
        _ => buffer.extend(range.map(|term| words.get(term) as u32)),
    }
    buffer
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
        // Each root multiplies the rows and the columns by its degree.
        let choices = parts.roots().iter().map(Root::degree).fold(1, usize::saturating_mul);
        if choices > 1 {
            let blocks = choices.saturating_add(parts.terms.count()).saturating_add(rows + cols);
            memory::require(blocks, choices.saturating_mul(100), || {
                format!("a matrix with {choices} choices of roots")
            })?;
        }
        Ok(Self::new(linearize(parts, &Unlimited)?))
    }

    /// Here the products with parameters are variables of their own.
    pub fn new(linear: Linear<'a>) -> Self {
        let scalars = (1..=linear.variables)
            .take_while(|_| linear.shapes.is_some())
            .filter(|x| linear.shape(*x).is_scalar());
        let alone = |(x, scalar)| (x, Label { powers: vec![(scalar, 1)], ..Label::default() });
        let products = scalars.zip(0..).map(alone).collect();
        Self::with_products(linear, products)
    }

    /// The same matrix, in which the parameters commute.
    pub fn with_parameters(&self) -> Self {
        let variables = self.variables - self.products.len();
        let products = (variables + 1..).zip(self.products.iter().cloned()).collect();
        Self::with_products(Linear { variables, ..self.linear.clone() }, products)
    }

    /// `products` are the labels that have scalars, in order.
    fn with_products(linear: Linear<'a>, products: Vec<(usize, Label)>) -> Self {
        let labels = || linear.terms.variable.iter();
        let place = |label: u64| products.binary_search_by_key(&(label as usize), |x| x.0).ok();
        let terms = labels().enumerate().take_while(|_| !products.is_empty());
        let scalar_terms =
            Vec::from_iter(terms.filter_map(|(term, label)| Some((term, place(label)?))));
        let letter = |label| place(label).map_or(label, |k| products[k].1.variable.into());
        let letters = (!scalar_terms.is_empty()).then(|| labels().map(letter).collect());
        let monomials = products.into_iter().map(|product| product.1.powers).collect();
        Self {
            linear,
            scalar_terms,
            monomials,
            letters,
            slots: Default::default(),
            counts: OnceLock::new(),
        }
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

    /// The first rows and columns, up to the end of a group.
    pub fn leading(&self, end: usize) -> Self {
        let terms: Terms =
            self.terms.iter().filter(|term| (term.row.max(term.col) as usize) < end).collect();
        let (row_starts, terms, group_ends) =
            (terms.row_starts(end), Cow::Owned(terms), Vec::new());
        Self::new(Linear {
            rows: end,
            cols: end,
            auxiliary: end,
            terms,
            row_starts,
            group_ends,
            ..self.linear.clone()
        })
    }

    #[inline]
    pub fn col(&self, term: usize) -> u32 {
        self.terms.col.get(term) as u32
    }

    #[inline]
    pub fn letters(&self) -> &Words {
        self.letters.as_ref().unwrap_or(&self.terms.variable)
    }

    /// 0 for the constant, and for a scalar.
    #[inline]
    pub fn variable(&self, term: usize) -> u32 {
        self.letters().get(term) as u32
    }

    /// Without the constant.
    pub fn labels(&self) -> usize {
        self.variables * if self.is_shaped_identity { 2 } else { 1 }
    }

    /// The variables that are scalars, counted from 0.
    pub fn scalars(&self) -> Vec<usize> {
        (0..self.variables).filter(|x| self.shape(x + 1).is_scalar()).collect()
    }

    /// A statement has scalars among its variables, or parameters, but not both.
    pub fn scalar_count(&self) -> usize {
        self.parameters + self.scalars().len()
    }

    /// Zero matrices of these sizes.
    pub fn witness(&self, sizes: &[usize], d: usize) -> Result<Witness<i64>> {
        Witness::zero((1..=self.labels()).map(|label| self.shape(label)), sizes, d)
    }

    /// The sizes that are d times the weights.
    pub fn sizes(&self, d: usize) -> Vec<usize> {
        [1].into_iter().chain(self.weights().iter().map(|weight| *weight as usize * d)).collect()
    }

    /// A row of T(p) over Q, times a number.
    pub fn exact_row(
        &self,
        witness: &Witness<i64>,
        sizing: &Sizing,
        row: u32,
        factor: &Number,
    ) -> Row<Number> {
        let (i, mut entries) = (sizing.rows.places[row as usize].0 as usize, Row::new());
        let a = row - sizing.rows.first[i];
        for Term { col, variable, coefficient, .. } in self.row(i).map(|term| self.terms.get(term))
        {
            let (x, first) = ((variable as usize).wrapping_sub(1), sizing.cols.first[col as usize]);
            let (first, values) = match self.shape(variable as usize).is_scalar() {
                true => (first + a, if variable == 0 { &[1] } else { witness.matrix(x) }),
                false => (first, witness.row(x, a as usize)),
            };
            let coefficient = coefficient.times(factor);
            entries.extend(
                (first..).zip(values.iter().map(|x| coefficient.times(&Number::Small(*x, 1)))),
            );
        }
        entries.sort_by_key(|entry| entry.0);
        entries
            .dedup_by(|next, sum| (next.0 == sum.0).then(|| sum.1 = sum.1.plus(&next.1)).is_some());
        entries.retain(|entry| entry.1 != Number::ZERO);
        entries
    }

    /// The number of terms of the constant, and of each variable.
    pub fn counts(&self) -> &[usize] {
        self.counts.get_or_init(|| {
            let mut counts = vec![0; self.labels() + 1];
            self.terms.variable.iter().for_each(|variable| counts[variable as usize] += 1);
            counts
        })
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

    /// With `transposed`, the numbering is of the nonzero rows.
    pub fn slots(&self, transposed: bool) -> &Slots {
        self.slots[usize::from(transposed)].get_or_init(|| {
            let lines = if transposed { &self.terms.row } else { &self.terms.col };
            let key = |term: usize| (self.variable(term), lines.get(term) as u32);
            let mut keyed: Vec<_> = (0..self.terms.count()).map(|term| (key(term), term)).collect();
            keyed.sort_unstable_by_key(|(key, _)| *key);
            let mut slots = Slots { of_term: vec![0; self.terms.count()], keys: Vec::new() };
            for same in keyed.chunk_by(|a, b| a.0 == b.0) {
                same.iter().for_each(|(_, term)| slots.of_term[*term] = slots.keys.len() as u32);
                slots.keys.push(same[0].0);
            }
            slots
        })
    }
}
