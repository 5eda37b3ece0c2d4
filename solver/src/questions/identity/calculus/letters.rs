//! From formulas to polynomials and back. An algebra step sees no difference between the two.
//!
//! Each inverse and pseudoinverse of a matrix gives letters. Each trace, determinant, logarithm and
//! scalar inverse gives a scalar. What is known about them is found when they are studied.

use super::basis::Origin;
use super::polynomial::{Grid, Letter, Monomial, Polynomial, Scalar, Sorts};
use super::prover::Prover;
use crate::error::Result;
use ncrank_certs::internal::calculus::Id;
use ncrank_certs::internal::{Node, Number};
use std::collections::{BTreeSet, HashMap};
use std::{rc::Rc, sync::Arc};

pub struct Meaning {
    pub formula: Id,
    pub rows: u32,
    pub cols: u32,
    pub turned: Letter,
}

/// The kinds of scalar, in the order in which they are eliminated from the last one on.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Variable,
    Trace,
    Inverse,
    Determinant,
    Logarithm,
    /// A trace or a determinant whose operand is not in its standard form.
    Raw,
}

pub fn is_of(kind: Kind, scalar: Scalar) -> bool {
    scalar >> 56 == kind as u64
}

#[derive(Default)]
pub struct Alphabet {
    pub letters: Vec<Meaning>,
    scalars: Vec<Id>,
    expanded: HashMap<Id, Rc<Grid>>,
    /// For each operand of an inverse, that inverse.
    pub inverses: HashMap<Rc<Grid>, Id>,
}

impl Alphabet {
    pub fn letter(&self, letter: Letter) -> &Meaning {
        &self.letters[letter as usize]
    }

    pub fn scalar(&self, scalar: Scalar) -> Id {
        self.scalars[scalar as u32 as usize]
    }

    pub fn turned_word(&self, word: &[Letter]) -> Vec<Letter> {
        word.iter().rev().map(|letter| self.letter(*letter).turned).collect()
    }

    pub fn turned(&self, p: &Polynomial) -> Polynomial {
        let turn = |m: &Monomial| {
            Some(Monomial { word: self.turned_word(&m.word), scalars: m.scalars.clone() })
        };
        p.mapped(turn, &Number::ONE)
    }

    pub fn turned_grid(&self, grid: &Grid) -> Grid {
        match grid.is_scalar() {
            true => grid.clone(),
            false => Grid::new(&grid.cols, &grid.rows, |i, j| self.turned(grid.at(j, i))),
        }
    }

    fn new_scalar(&mut self, e: Id, kind: Kind, size: usize) -> Grid {
        let key =
            (kind as u64) << 56 | (size.min(0xff_ffff) as u64) << 32 | self.scalars.len() as u64;
        self.scalars.push(e);
        Grid::scalar(Polynomial::of(&[], &[key]))
    }
}

impl Prover<'_> {
    /// The value of `equals` is the difference of its sides.
    pub fn expand(&mut self, root: Id) -> Result<Rc<Grid>> {
        let (mut open, mut needed) = (BTreeSet::from([root]), Vec::new());
        while let Some(e) = open.pop_last() {
            if !self.alphabet.expanded.contains_key(&e) {
                needed.push((e, self.t.get(e)?));
                open.extend(&needed[needed.len() - 1].1.1);
            }
        }
        for (e, (node, operands)) in needed.into_iter().rev() {
            if !self.alphabet.expanded.contains_key(&e) {
                let grid = self.expand_node(e, &node, &operands)?;
                self.keep(grid.size() + grid.cells.len())?;
                self.alphabet.expanded.insert(e, grid.into());
            }
        }
        Ok(self.alphabet.expanded[&root].clone())
    }

    fn expand_node(&mut self, e: Id, node: &Node, operands: &[Id]) -> Result<Grid> {
        let f: Vec<_> = operands.iter().map(|ft| self.alphabet.expanded[ft].clone()).collect();
        let (rows, cols) = self.t.lists(e).unwrap_or_default();
        self.afford(rows.len() * cols.len())?;
        let number = |c: &Number| Polynomial::term(Monomial::default(), c.clone());
        let unit = || match rows.is_empty() {
            true => Grid::scalar(number(&Number::ONE)),
            false => Grid::diagonal(&rows, &rows, &number(&Number::ONE)),
        };
        Ok(match node {
            Node::Number(c) => Grid::scalar(number(c)),
            Node::Variable(_) if rows.is_empty() => self.alphabet.new_scalar(e, Kind::Variable, 0),
            Node::Variable(x) => {
                self.new_letters(e, self.t.variables()[*x as usize - 1].symmetric)?
            }
            Node::Scale(c) => f[0].map(|cell| cell.scaled(c)),
            Node::Shape(_) if f[0].is_scalar() => Grid::diagonal(&rows, &cols, &f[0].cells[0]),
            Node::Shape(_) | Node::Sum(_) | Node::Equals => {
                let sign = if *node == Node::Equals { Number::MINUS_ONE } else { Number::ONE };
                let mut sum = (*f[0]).clone();
                f[1..].iter().for_each(|term| sum.add(&sign, term));
                sum
            }
            Node::Product(_) => {
                f.iter().try_fold(unit(), |product, ft| self.times(&product, ft))?
            }
            Node::Power(n) => (0..*n).try_fold(unit(), |power, _| self.times(&power, &f[0]))?,
            Node::Transpose => self.alphabet.turned_grid(&f[0]),
            Node::Block { cols: width, .. } => {
                let lines = f
                    .chunks(*width as usize)
                    .flat_map(|row| (0..row[0].rows.len()).map(move |i| (row, i)));
                let cells = lines.flat_map(|(row, i)| {
                    row.iter().flat_map(move |x| (0..x.cols.len()).map(move |j| x.at(i, j).clone()))
                });
                Grid { rows: rows.to_vec(), cols: cols.to_vec(), cells: cells.collect() }
            }
            Node::Inverse => self.new_inverse(e, &f[0])?,
            Node::Pseudoinverse if !rows.is_empty() => {
                self.unstudied.push_back(e);
                self.new_letters(e, false)?
            }
            _ => {
                let kind = match node {
                    Node::Trace if self.is_standard_trace(operands[0], &f[0])? => Kind::Trace,
                    Node::Determinant if self.grid_formula(&f[0])? == operands[0] => {
                        Kind::Determinant
                    }
                    Node::Logarithm => Kind::Logarithm,
                    Node::Pseudoinverse => Kind::Inverse,
                    _ => Kind::Raw,
                };
                self.unstudied.push_back(e);
                self.alphabet.new_scalar(e, kind, f[0].size())
            }
        })
    }

    /// From now on e is one letter or scalar, which a relation ties to its expansion.
    pub fn abbreviate(&mut self, e: Id) -> Result<()> {
        let grid = self.expand(e)?;
        let [value] = &grid.cells[..] else { return Ok(()) };
        if value.is_scalar() {
            return Ok(());
        }
        let short = self.new_letters(e, self.alphabet.turned(value) == *value)?;
        let (mut relation, fact) = (value.clone(), self.notebook.algebra(e, e, Vec::new())?);
        relation.add_multiple(&Number::MINUS_ONE, &Monomial::default(), &short.cells[0], &[]);
        self.basis.add(relation, grid.sorts(0), Origin::Given(fact));
        self.alphabet.expanded.insert(e, short.into());
        Ok(())
    }

    pub fn times(&mut self, left: &Grid, right: &Grid) -> Result<Grid> {
        let terms = |grid: &Grid| grid.cells.iter().map(|cell| cell.0.len()).sum::<usize>();
        self.afford(
            terms(left)
                .saturating_mul(right.size())
                .saturating_add(terms(right).saturating_mul(left.size())),
        )?;
        Ok(left.times(right))
    }

    fn new_inverse(&mut self, e: Id, operand: &Rc<Grid>) -> Result<Grid> {
        let Alphabet { inverses, expanded, .. } = &self.alphabet;
        let turned = self.alphabet.turned_grid(operand);
        if let Some(same) = inverses.get(operand) {
            return Ok((*expanded[same]).clone());
        } else if let Some(other) = inverses.get(&turned) {
            return Ok(self.alphabet.turned_grid(&expanded[other]));
        }
        self.alphabet.inverses.insert(operand.clone(), e);
        self.unstudied.push_back(e);
        match operand.is_scalar() {
            true => Ok(self.alphabet.new_scalar(e, Kind::Inverse, 0)),
            false => self.new_letters(e, turned == **operand && operand.cells.len() == 1),
        }
    }

    /// A letter for each cell of a matrix, and one for its transpose.
    fn new_letters(&mut self, e: Id, is_symmetric: bool) -> Result<Grid> {
        let (t, (rows, cols)) = (self.t, self.t.lists(e).unwrap_or_default());
        let mut grid = Grid::diagonal(&rows, &cols, &Polynomial::default());
        for k in 0..grid.cells.len() {
            let [left, right] = self.selectors(&grid, k)?;
            let formula = t.product(&Vec::from_iter(left.into_iter().chain([e]).chain(right)))?;
            let (letters, (rows, cols)) =
                (&mut self.alphabet.letters, grid.sorts(k).unwrap_or_default());
            let letter = letters.len() as Letter;
            letters.push(Meaning {
                formula,
                rows,
                cols,
                turned: letter + u32::from(!is_symmetric),
            });
            if !is_symmetric {
                letters.push(Meaning {
                    formula: t.transpose(formula)?,
                    rows: cols,
                    cols: rows,
                    turned: letter,
                });
            }
            grid.cells[k] = Polynomial::of(&[letter], &[]);
        }
        Ok(grid)
    }

    /// What a matrix is multiplied by, on the left and on the right, to give its cell k.
    pub fn selectors(&self, grid: &Grid, k: usize) -> Result<[Option<Id>; 2]> {
        let column = |list: &[u32], index: usize| {
            let singles: Vec<Arc<[u32]>> = list.iter().map(|sort| [*sort].into()).collect();
            (list.len() > 1).then(|| self.t.embedding(&singles, index)).transpose()
        };
        let (i, j) = grid.place(k);
        let left = column(&grid.rows, i)?.map(|e_i| self.t.transpose(e_i)).transpose()?;
        Ok([left, column(&grid.cols, j)?])
    }

    /// An empty product is the number 1.
    pub fn term_formula(&self, c: &Number, scalars: &[Scalar], word: &[Letter]) -> Result<Id> {
        let scalars = scalars.iter().rev().map(|scalar| self.alphabet.scalar(*scalar));
        let factors: Vec<_> =
            scalars.chain(word.iter().map(|x| self.alphabet.letter(*x).formula)).collect();
        Ok(match &factors[..] {
            [] => self.t.number(c.clone())?,
            _ if *c == Number::ONE => self.t.product(&factors)?,
            _ => self.t.make(Node::Scale(c.clone()), &[self.t.product(&factors)?])?,
        })
    }

    /// A word that starts and ends at this sort, as a matrix.
    pub fn word_formula(&self, word: &[Letter], sort: u32) -> Result<Id> {
        if word.is_empty() {
            Ok(self.t.eye(&[sort])?)
        } else {
            self.term_formula(&Number::ONE, &[], word)
        }
    }

    pub fn formula(&self, p: &Polynomial, sorts: Sorts) -> Result<Id> {
        let terms = p.0.iter().map(|(m, c)| self.term_formula(c, &m.scalars, &m.word));
        let sum = self.t.sum(&terms.collect::<Result<Vec<_>>>()?)?;
        match sorts {
            Some((rows, cols)) if p.is_scalar() => {
                Ok(self.t.shaped(sum, &([rows].into(), [cols].into()))?)
            }
            _ => Ok(sum),
        }
    }

    pub fn grid_formula(&self, grid: &Grid) -> Result<Id> {
        let cells =
            grid.cells.iter().enumerate().map(|(k, cell)| self.formula(cell, grid.sorts(k)));
        let (rows, cols) = (grid.rows.len() as u32, grid.cols.len() as u32);
        match &cells.collect::<Result<Vec<_>>>()?[..] {
            [only] => Ok(*only),
            cells => Ok(self.t.make(Node::Block { cols, rows }, cells)?),
        }
    }
}
