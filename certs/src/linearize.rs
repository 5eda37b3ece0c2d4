//! Spec 3: the linear matrix that stands for a matrix of expressions.

use crate::formula::{Node, write_out};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::Number;
use crate::shapes::{Declared, Shapes};
use crate::statement::Parts;
use crate::terms::{Term, Terms, collect_like_terms};
use crate::typing::{Branch, give_scalars_shapes, tree, typed};
use crate::{Error, Field, price};
use std::borrow::Cow;

/// A linear matrix that has the statement's matrix as a Schur complement.
pub struct Linear<'a> {
    pub field: Field,
    /// Both are below 2^32.
    pub rows: usize,
    pub cols: usize,
    /// The number k. The label k + i is the transpose of the variable i.
    pub variables: usize,
    /// The number of rows, and of columns, that come before those of the statement.
    pub auxiliary: usize,
    /// Sorted by row, column and label, without repeats or zeros.
    pub terms: Cow<'a, Terms>,
    pub shapes: Option<&'a Shapes>,
    pub indices: Indices,
}

/// The rows and the columns of T.
#[derive(Clone, Default)]
pub struct Indices {
    /// Their sorts. In format 1, these lists end with the auxiliary indices.
    pub row_sorts: Vec<u32>,
    pub col_sorts: Vec<u32>,
    /// Where each group of auxiliary indices ends.
    pub group_ends: Vec<usize>,
}

impl Linear<'_> {
    pub fn row_sort(&self, row: usize) -> usize {
        self.indices.row_sorts.get(row).map_or(1, |sort| *sort as usize)
    }

    pub fn col_sort(&self, col: usize) -> usize {
        self.indices.col_sorts.get(col).map_or(1, |sort| *sort as usize)
    }

    /// The shape of a label other than the constant.
    #[inline]
    pub fn shape(&self, label: usize) -> Declared {
        let Some(shapes) = self.shapes else { return Declared::SQUARE };
        let x = shapes.variables[(label - 1) % self.variables];
        if label > self.variables { Declared { rows: x.cols, cols: x.rows, ..x } } else { x }
    }
}

pub fn linearize<'a>(parts: &'a Parts, meter: &Meter) -> Result<Linear<'a>, Error> {
    let (shapes, field, mut indices) =
        (parts.shapes.as_deref(), Field(parts.field), Indices::default());
    let placeable = |formula: &crate::formula::Formula| {
        let nodes =
            write_out(&formula.nodes, shapes.map_or(&[], |shapes| &shapes.definitions), true);
        let mut tree = match shapes {
            Some(shapes) => typed(nodes, shapes, &[], meter)?,
            None => tree(nodes),
        };
        if shapes.is_some() {
            give_scalars_shapes(&mut tree);
        }
        Expression::new(tree, &mut indices, meter)
    };
    let expressions: Vec<_> = parts.formulas.iter().map(placeable).collect::<Result<_, _>>()?;
    let (s, mut size) = (indices.row_sorts.len(), (parts.rows as usize, parts.cols as usize));
    if let Some(shapes) = shapes {
        let (rows, cols) = expressions
            .first()
            .map_or((&shapes.rows[..], &shapes.cols[..]), |e| e.lists(e.tree.len() - 1));
        indices.row_sorts.extend(rows);
        indices.col_sorts.extend(cols);
        size = (rows.len(), cols.len());
    }
    let order = s as u64 + size.0.max(size.1) as u64;
    meter.allow(Limit::Size, order)?;
    if order.max(2 * parts.variables.len() as u64) > u32::MAX.into() {
        return Err(Error::OverLimit("the linear matrix has 2^32 rows, columns or labels".into()));
    }

    let mut terms = Cow::Borrowed(&parts.terms);
    if !expressions.is_empty() {
        let s = s as u32;
        let shifted = |term: Term| Term { row: s + term.row, col: s + term.col, ..term };
        let mut placed = terms.iter().map(shifted).collect();
        for (formula, expression) in parts.formulas.iter().zip(&expressions) {
            expression.place((s + formula.row, s + formula.col), shapes, &mut placed, meter)?;
        }
        collect_like_terms(&mut placed, field, meter)?;
        terms = Cow::Owned(placed.into_iter().collect());
    }
    let variables = parts.variables.len();
    Ok(Linear {
        field,
        rows: s + size.0,
        cols: s + size.1,
        variables,
        auxiliary: s,
        terms,
        shapes,
        indices,
    })
}

/// An expression that is written out, with its auxiliary indices.
pub(crate) struct Expression {
    tree: Vec<Branch>,
    /// For each node, whether it is below an odd number of transposes.
    is_transposed: Vec<bool>,
    /// For each node, the number of indices that are handed out when it has had its turn.
    ends: Vec<usize>,
}

impl Expression {
    /// Spec 3.2: hands out the groups of indices, in the order of the nodes.
    pub fn new(tree: Vec<Branch>, indices: &mut Indices, meter: &Meter) -> Result<Self, Error> {
        let mut is_transposed = vec![false; tree.len()];
        for (place, Branch { node, operands, .. }) in tree.iter().enumerate().rev() {
            operands.iter().for_each(|f| {
                is_transposed[*f] = is_transposed[place] ^ (*node == Node::Transpose)
            });
        }
        let mut expression = Self { tree, is_transposed, ends: Vec::new() };
        for (place, Branch { node, operands: f, shape }) in expression.tree.iter().enumerate() {
            // Rule 2.5 has paid for one term and one index at each node. A list takes more.
            let further = shape.as_ref().map_or(0, |(rows, cols)| rows.len().max(cols.len()) - 1);
            if further > 0 {
                meter.keep(further, price::NODE_BYTES)?;
                meter.spend(further, price::NODE)?;
            }
            let groups = match node {
                Node::Inverse => vec![expression.lists(f[0])],
                Node::Product(_) => f
                    .iter()
                    .rev()
                    .skip(1)
                    .map(|ft| (expression.lists(*ft).1, expression.lists(*ft).1))
                    .collect(),
                _ => Vec::new(),
            };
            for (rows, cols) in groups {
                let (rows, cols) =
                    if expression.is_transposed[place] { (cols, rows) } else { (rows, cols) };
                indices.row_sorts.extend(rows);
                indices.col_sorts.extend(cols);
                indices.group_ends.push(indices.row_sorts.len());
            }
            expression.ends.push(indices.row_sorts.len());
        }
        Ok(expression)
    }

    /// The lists R and C of a node.
    fn lists(&self, place: usize) -> (&[u32], &[u32]) {
        self.tree[place].shape.as_ref().map_or((&[1], &[1]), |(rows, cols)| (rows, cols))
    }

    /// Spec 3.2: the table of `place(e, i, j, c)`, with a list of open calls for its recursion.
    pub fn place(
        &self,
        (i, j): (u32, u32),
        shapes: Option<&Shapes>,
        terms: &mut Vec<Term>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (height, width) = (|e| self.lists(e).0.len() as u32, |e| self.lists(e).1.len() as u32);
        let mut calls = vec![(self.tree.len() - 1, i, j, Number::ONE)];
        while let Some((e, i, j, c)) = calls.pop() {
            let (Branch { node, operands: f, .. }, end) = (&self.tree[e], self.ends[e] as u32);
            if c.long_words() > 0 {
                meter.keep(f.len() + 1, 8 * c.long_words())?;
            }
            let mut along = |i: u32, j: u32, count: u32, label: u32, c: Number| {
                let (i, j, variable) = if self.is_transposed[e] {
                    (j, i, transposed(label, shapes))
                } else {
                    (i, j, label)
                };
                if c.long_words() > 0 {
                    meter.keep(count as usize, 8 * c.long_words())?;
                }
                terms.extend((0..count).map(|k| Term {
                    row: i + k,
                    col: j + k,
                    variable,
                    coefficient: c.clone(),
                }));
                Ok::<_, Error>(())
            };
            match node {
                Node::Number(Number::Small(0, 1)) => {}
                Node::Number(v) => along(i, j, height(e), 0, meter.product(&c, v)?)?,
                Node::Variable(v) => along(i, j, height(e), *v, c)?,
                Node::Scale(v) => calls.push((f[0], i, j, meter.product(&c, v)?)),
                Node::Shape(_) | Node::Sum(_) => {
                    calls.extend(f.iter().map(|ft| (*ft, i, j, c.clone())))
                }
                Node::Equals => calls
                    .extend([(f[0], i, j, c.clone()), (f[1], i, j, c.times(&Number::MINUS_ONE))]),
                Node::Block { cols, .. } => {
                    let mut top = i;
                    for row in f.chunks(*cols as usize) {
                        let mut left = j;
                        for cell in row {
                            calls.push((*cell, top, left, c.clone()));
                            left += width(*cell);
                        }
                        top += height(row[0]);
                    }
                }
                Node::Transpose => calls.push((f[0], j, i, c)),
                Node::Inverse => {
                    let h = end - height(f[0]);
                    along(i, h, height(f[0]), 0, c)?;
                    along(h, j, height(f[0]), 0, Number::MINUS_ONE)?;
                    calls.push((f[0], h, h, Number::ONE));
                }
                Node::Product(_) => {
                    let (mut from, mut c, mut ht) = (i, c, end);
                    for ft in &f[..f.len() - 1] {
                        ht -= width(*ft);
                        along(ht, ht, width(*ft), 0, Number::MINUS_ONE)?;
                        calls.push((*ft, from, ht, c));
                        (from, c) = (ht, Number::ONE);
                    }
                    calls.push((f[f.len() - 1], from, j, c));
                }
                Node::Power(_) | Node::Defined(_) => unreachable!("these are written out first"),
            }
        }
        Ok(())
    }
}

/// The constant, a scalar and a symmetric variable are their own transposes.
fn transposed(label: u32, shapes: Option<&Shapes>) -> u32 {
    let variables = shapes.map_or(&[][..], |shapes| &shapes.variables);
    let x = label.checked_sub(1).map(|x| variables[x as usize]);
    if x.is_some_and(|x| !x.symmetric && !x.is_scalar()) {
        label + variables.len() as u32
    } else {
        label
    }
}
