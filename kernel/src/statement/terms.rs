//! The terms of a linear matrix.

use crate::numbers::{Field, Number, Numbers, Words};
use crate::{Host, Rejection, Result, Work};
use serde::Serialize;

/// `coefficient * variable`, a summand of one entry. Rows and columns count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub row: u32,
    pub col: u32,
    /// 0 stands for the constant 1, and i for the i-th name.
    pub variable: u32,
    pub coefficient: Number,
}

impl Term {
    pub fn key(&self) -> (u32, u32, u32) {
        (self.row, self.col, self.variable)
    }
}

/// Terms as four parallel arrays. Rule 2.4 holds them to one length, and the indices to 32 bits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Terms {
    pub col: Words,
    pub row: Words,
    pub variable: Words,
    pub coefficient: Numbers,
}

impl Terms {
    pub fn count(&self) -> usize {
        self.row.count()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Term {
        let [row, col, variable] =
            [&self.row, &self.col, &self.variable].map(|a| a.get(index) as u32);
        Term { row, col, variable, coefficient: self.coefficient.get(index) }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Term> {
        (0..self.count()).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn push(&mut self, term: Term) {
        self.row.push(term.row.into());
        self.col.push(term.col.into());
        self.variable.push(term.variable.into());
        self.coefficient.push(term.coefficient);
    }

    /// The terms of row i are those from `starts[i]` up to `starts[i + 1]`.
    pub fn row_starts(&self, rows: usize) -> Vec<usize> {
        let mut starts = vec![0; rows + 1];
        self.row.iter().zip(1..).for_each(|(row, end)| starts[row as usize + 1] = end);
        (0..rows).for_each(|row| starts[row + 1] = starts[row + 1].max(starts[row]));
        starts
    }
}

impl FromIterator<Term> for Terms {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut packed = Self::default();
        terms.into_iter().for_each(|term| packed.push(term));
        packed
    }
}

/// Sorts the terms, adds those with the same position and variable in the field, and drops zeros.
pub fn add_like_terms(terms: &mut Vec<Term>, field: Field, host: &dyn Host) -> Result<()> {
    terms.sort_unstable_by_key(Term::key);
    for index in 0..terms.len() {
        let mut sum = std::mem::take(&mut terms[index].coefficient);
        if index > 0 && terms[index - 1].key() == terms[index].key() {
            sum = host.plus(&sum, &std::mem::take(&mut terms[index - 1].coefficient))?;
            host.allow(Work::Terms(0, &sum))?;
        }
        terms[index].coefficient =
            field.reduce(sum).map_err(|why| Rejection::rejected("2.3", why))?;
    }
    terms.retain(|term| term.coefficient != Number::ZERO);
    Ok(())
}
