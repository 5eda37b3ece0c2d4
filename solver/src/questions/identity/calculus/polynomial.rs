//! Polynomials in letters, which do not commute, and scalars, which do.

use ncrank_certs::internal::Number;
use std::{cmp::Ordering, collections::BTreeMap};

/// A matrix with one sort of rows and one of columns.
pub type Letter = u32;
/// A larger one is eliminated sooner.
pub type Scalar = u64;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    pub word: Vec<Letter>,
    /// The largest first, each as often as its exponent says.
    pub scalars: Vec<Scalar>,
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let lengths = self.word.len().cmp(&other.word.len());
        lengths.then_with(|| (&self.word, &self.scalars).cmp(&(&other.word, &other.scalars)))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    pub fn new(word: &[Letter], scalars: &[Scalar]) -> Self {
        Self { word: word.into(), scalars: scalars.into() }
    }

    pub fn degree(&self) -> usize {
        self.word.len() + self.scalars.len()
    }
}

pub fn merged(a: &[Scalar], b: &[Scalar]) -> Vec<Scalar> {
    let mut all = [a, b].concat();
    all.sort_unstable_by(|a, b| b.cmp(a));
    all
}

/// The scalars of `a` that `b` does not cancel.
pub fn without<'a>(a: &'a [Scalar], b: &'a [Scalar]) -> impl Iterator<Item = Scalar> + 'a {
    let mut others = b.iter().peekable();
    a.iter().copied().filter(move |scalar| {
        while others.next_if(|other| *other > scalar).is_some() {}
        others.next_if_eq(&scalar).is_none()
    })
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(pub BTreeMap<Monomial, Number>);

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        let mut polynomial = Self::default();
        polynomial.add(monomial, &coefficient);
        polynomial
    }

    pub fn of(word: &[Letter], scalars: &[Scalar]) -> Self {
        Self::term(Monomial::new(word, scalars), Number::ONE)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_scalar(&self) -> bool {
        self.0.keys().next_back().is_none_or(|leading| leading.word.is_empty())
    }

    /// The number of terms and of their factors.
    pub fn size(&self) -> usize {
        self.0.keys().map(|monomial| monomial.degree() + 1).sum()
    }

    pub fn add(&mut self, monomial: Monomial, coefficient: &Number) {
        use std::collections::btree_map::Entry;
        match self.0.entry(monomial) {
            Entry::Vacant(_) if *coefficient == Number::ZERO => {}
            Entry::Vacant(place) => _ = place.insert(coefficient.clone()),
            Entry::Occupied(mut place) => match place.get().plus(coefficient) {
                sum if sum == Number::ZERO => _ = place.remove(),
                sum => _ = place.insert(sum),
            },
        }
    }

    /// Adds c*left*other*right.
    pub fn add_multiple(&mut self, c: &Number, left: &Monomial, other: &Self, right: &[Letter]) {
        for (Monomial { word, scalars }, coefficient) in &other.0 {
            let word = [&left.word, word, right].concat();
            let scalars = merged(&left.scalars, scalars);
            self.add(Monomial { word, scalars }, &c.times(coefficient));
        }
    }

    pub fn add_product(&mut self, left: &Self, right: &Self) {
        left.0.iter().for_each(|(monomial, c)| self.add_multiple(c, monomial, right, &[]));
    }

    pub fn scaled(&self, c: &Number) -> Self {
        self.mapped(|monomial| Some(monomial.clone()), c)
    }

    /// c times the terms for which `change` gives a new monomial.
    pub fn mapped(
        &self,
        mut change: impl FnMut(&Monomial) -> Option<Monomial>,
        c: &Number,
    ) -> Self {
        let mut changed = Self::default();
        for (monomial, coefficient) in &self.0 {
            change(monomial).into_iter().for_each(|new| changed.add(new, &c.times(coefficient)));
        }
        changed
    }
}

/// The sorts of the rows and of the columns of a polynomial. `None` for a scalar.
pub type Sorts = Option<(u32, u32)>;

/// A block matrix of polynomials, row by row. A scalar has one cell, and no rows or columns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Grid {
    pub rows: Vec<u32>,
    pub cols: Vec<u32>,
    pub cells: Vec<Polynomial>,
}

impl Grid {
    pub fn scalar(value: Polynomial) -> Self {
        Self { cells: vec![value], ..Self::default() }
    }

    pub fn new(
        rows: &[u32],
        cols: &[u32],
        mut cell: impl FnMut(usize, usize) -> Polynomial,
    ) -> Self {
        let cells = (0..rows.len() * cols.len()).map(|k| cell(k / cols.len(), k % cols.len()));
        Self { cells: cells.collect(), rows: rows.into(), cols: cols.into() }
    }

    pub fn diagonal(rows: &[u32], cols: &[u32], value: &Polynomial) -> Self {
        Self::new(rows, cols, |i, j| if i == j { value.clone() } else { Polynomial::default() })
    }

    pub fn is_scalar(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn is_zero(&self) -> bool {
        self.cells.iter().all(Polynomial::is_zero)
    }

    pub fn size(&self) -> usize {
        self.cells.iter().map(Polynomial::size).sum()
    }

    pub fn at(&self, i: usize, j: usize) -> &Polynomial {
        &self.cells[i * self.cols.len() + j]
    }

    /// The row and the column of cell k.
    pub fn place(&self, k: usize) -> (usize, usize) {
        (k / self.cols.len().max(1), k % self.cols.len().max(1))
    }

    pub fn sorts(&self, k: usize) -> Sorts {
        let (i, j) = self.place(k);
        (!self.is_scalar()).then(|| (self.rows[i], self.cols[j]))
    }

    pub fn map(&self, change: impl FnMut(&Polynomial) -> Polynomial) -> Self {
        let (rows, cols) = (self.rows.clone(), self.cols.clone());
        Self { rows, cols, cells: self.cells.iter().map(change).collect() }
    }

    pub fn add(&mut self, c: &Number, other: &Self) {
        for (cell, other) in self.cells.iter_mut().zip(&other.cells) {
            cell.add_multiple(c, &Monomial::default(), other, &[]);
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let sum = |pairs: &mut dyn Iterator<Item = (&Polynomial, &Polynomial)>| {
            let mut sum = Polynomial::default();
            pairs.for_each(|(left, right)| sum.add_product(left, right));
            sum
        };
        match (self.is_scalar(), other.is_scalar()) {
            (true, _) => other.map(|cell| sum(&mut [(&self.cells[0], cell)].into_iter())),
            (_, true) => other.times(self),
            _ => Self::new(&self.rows, &other.cols, |i, j| {
                sum(&mut (0..self.cols.len()).map(|k| (self.at(i, k), other.at(k, j))))
            }),
        }
    }

    /// The four parts, when the first k rows and columns are cut off.
    pub fn quarters(&self, k: usize) -> [Self; 4] {
        let (rows, cols) = (self.rows.split_at(k), self.cols.split_at(k));
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(a, b)| {
            let (rows, cols) = ([rows.0, rows.1][a], [cols.0, cols.1][b]);
            Self::new(rows, cols, |i, j| self.at(i + a * k, j + b * k).clone())
        })
    }
}
