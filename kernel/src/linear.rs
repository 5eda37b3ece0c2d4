//! Spec 3: the linear matrix that stands for a matrix of expressions.

use crate::numbers::{Field, Number};
use crate::scalars::{Block, roots};
use crate::statement::{
    Declared, Lists, Node, Parts, Product, Shapes, Term, Terms, Tree, add_like_terms,
};
use crate::{Host, Rejection, Result, Work};
use std::{borrow::Cow, ops::Range};

/// A linear matrix that has the statement's matrix as a Schur complement.
#[derive(Clone, Default)]
pub struct Linear<'a> {
    pub field: Field,
    /// Both are below 2^32.
    pub rows: usize,
    pub cols: usize,
    /// The number k. The label k + i is the transpose of the variable i.
    pub variables: usize,
    /// The number s of rows, and of columns, that come before those of the statement.
    pub auxiliary: usize,
    /// Sorted by row, column and label, without repeats or zeros; and where each row starts.
    pub terms: Cow<'a, Terms>,
    pub row_starts: Vec<usize>,
    pub shapes: Option<&'a Shapes>,
    pub is_shaped_identity: bool,
    /// In format 1, these lists end with the auxiliary indices.
    pub row_sorts: Vec<u32>,
    pub col_sorts: Vec<u32>,
    /// Where each group of auxiliary indices ends.
    pub group_ends: Vec<usize>,
    /// The matrices of the monomials in the roots, which rule 14.4 has removed.
    pub blocks: Vec<Block>,
    /// The last of the `variables` stand for these, which have so many parameters and no roots.
    pub products: Vec<Product>,
    pub parameters: usize,
}

impl Linear<'_> {
    /// The numbers of the terms in a row.
    pub fn row(&self, row: usize) -> Range<usize> {
        self.row_starts[row]..self.row_starts[row + 1]
    }

    pub fn row_sort(&self, row: usize) -> usize {
        self.row_sorts.get(row).map_or(1, |sort| *sort as usize)
    }

    pub fn col_sort(&self, col: usize) -> usize {
        self.col_sorts.get(col).map_or(1, |sort| *sort as usize)
    }

    /// The number K of the choices of roots.
    pub fn choices(&self) -> usize {
        self.blocks.len().max(1)
    }

    /// The number of sorts, the dimension 1 included.
    pub fn sorts(&self) -> usize {
        self.shapes.map_or(1, |shapes| shapes.sorts.len()) + 1
    }

    /// The weight of each named sort.
    pub fn weights(&self) -> &[u32] {
        self.shapes.map_or(&[1], |shapes| &shapes.weights)
    }

    /// The shape of a label. The constant is a scalar.
    #[inline]
    pub fn shape(&self, label: usize) -> Declared {
        let Some(x) = label.checked_sub(1) else { return Declared::SCALAR };
        let Some(shapes) = self.shapes else { return Declared::SQUARE };
        let x = shapes.variables[x % self.variables];
        if label > self.variables { Declared { rows: x.cols, cols: x.rows, ..x } } else { x }
    }
}

/// Rule 3.2, from the last node to the first: an operator takes its groups before its operands do.
/// So the indices are handed out from s - 1 down. As s is known only at the end, the index s + i is
/// first kept as i, modulo 2^32, and the lists of sorts and groups are made in reverse.
struct Placing<'a, 'b> {
    t: Linear<'a>,
    terms: Vec<Term>,
    host: &'b dyn Host,
    /// Whether the node that is being placed is below an odd number of transposes.
    is_transposed: bool,
}

pub fn linearize<'a>(parts: &'a Parts, host: &dyn Host) -> Result<Linear<'a>> {
    let t = with_roots(parts, host)?;
    let Some(scalars) = &parts.scalars else { return Ok(t) };
    roots::remove(&t, scalars, host)
}

/// T before rule 14.4. A product with scalars is a label like any other.
pub fn with_roots<'a>(parts: &'a Parts, host: &dyn Host) -> Result<Linear<'a>> {
    crate::require!("11.2", !parts.needs_steps(), "this statement has no linear matrix");
    let (shapes, field, variables) = (parts.shapes.as_deref(), parts.field, parts.labels());
    let (rows, cols) = (parts.rows as usize, parts.cols as usize);
    let t = Linear { field, variables, shapes, ..Linear::default() };
    let mut placing = Placing { t, terms: Vec::new(), host, is_transposed: false };
    let mut frame: Option<Lists> = shapes.map(|x| (x.rows[..].into(), x.cols[..].into()));
    for formula in parts.formulas.iter().rev() {
        let tree = Tree::new(parts, &formula.nodes, host)?;
        frame = frame.map(|_| tree.lists(tree.root()));
        let lists = frame.clone().unwrap_or(([1].into(), [1].into()));
        placing.place(&tree, (formula.row.into(), formula.col.into()), lists)?;
    }

    let Placing { mut t, mut terms, .. } = placing;
    let (s, (own_rows, own_cols)) = (t.row_sorts.len(), frame.unwrap_or_default());
    t.row_sorts = t.row_sorts.iter().rev().chain(&*own_rows).copied().collect();
    t.col_sorts = t.col_sorts.iter().rev().chain(&*own_cols).copied().collect();
    t.group_ends = t.group_ends.iter().rev().map(|later| s - later).collect();
    let (rows, cols) = (rows.max(own_rows.len()), cols.max(own_cols.len()));
    require_order(s as u64 + rows.max(cols) as u64, host)?;
    require_order(2 * variables as u64, &crate::Unlimited)?;
    t.terms = Cow::Borrowed(&parts.terms);
    if !parts.formulas.is_empty() {
        terms.extend(parts.terms.iter());
        for Term { row, col, .. } in &mut terms {
            (*row, *col) = (row.wrapping_add(s as u32), col.wrapping_add(s as u32));
        }
        add_like_terms(&mut terms, field, host)?;
        t.terms = Cow::Owned(terms.into_iter().collect());
    }
    (t.rows, t.cols, t.auxiliary) = (s + rows, s + cols, s);
    t.row_starts = t.terms.row_starts(t.rows);
    Ok(Linear { is_shaped_identity: parts.is_shaped_identity(), ..t })
}

/// Indices must fit in 32 bits.
pub(crate) fn require_order(order: u64, host: &dyn Host) -> Result<()> {
    host.allow(Work::Order(order))?;
    if order >= u32::MAX.into() {
        return Err(Rejection::OverLimit("T has 2^32 rows, columns or labels".into()));
    }
    Ok(())
}

impl Placing<'_, '_> {
    /// The table of `place(e, i, j, c)`, with a list of open calls for its recursion. Each call has the
    /// lists of its place. Powers and definitions are written out (3.1) by calling their operand again.
    fn place(&mut self, tree: &Tree, at: (i64, i64), lists: Lists) -> Result<()> {
        let mut calls = vec![(false, (tree.root(), at, Number::ONE, lists))];
        while let Some((is_transposed, (e, (i, j), c, lists))) = calls.pop() {
            let (node, f) = (&tree.branches[e].node, &tree.branches[e].operands);
            let count = if let Node::Power(n @ 2..) = node { *n as usize } else { f.len() };
            self.host.allow(Work::Node(count, &c))?;
            self.is_transposed = is_transposed;
            let below = is_transposed ^ (*node == Node::Transpose);
            let mut call = |e: usize, at, c, lists| calls.push((below, (e, at, c, lists)));
            let ((rows, cols), turned) = (lists.clone(), (lists.1.clone(), lists.0.clone()));
            match node {
                Node::Number(Number::Small(0, 1)) => {}
                Node::Number(v) => self.along((i, j), &rows, self.host.times(&c, v)?, 0)?,
                Node::Variable(v) => self.along((i, j), &rows, c, *v)?,
                Node::Scale(v) => call(f[0], (i, j), self.host.times(&c, v)?, lists),
                Node::Shape(_) | Node::Defined(_) => call(f[0], (i, j), c, lists),
                Node::Sum(_) => f.iter().for_each(|ft| call(*ft, (i, j), c.clone(), lists.clone())),
                Node::Equals => {
                    call(f[0], (i, j), c.clone(), lists.clone());
                    call(f[1], (i, j), c.negative(), lists);
                }
                Node::Block { cols: width, .. } => {
                    for (cell, (top, left, lists)) in f.iter().zip(tree.cells(f, *width)) {
                        call(*cell, (i + top as i64, j + left as i64), c.clone(), lists);
                    }
                }
                Node::Transpose => call(f[0], (j, i), c, turned),
                Node::Inverse => {
                    let h = self.group(&cols, &rows)?;
                    self.along((i, h), &rows, c, 0)?;
                    self.along((h, j), &cols, Number::MINUS_ONE, 0)?;
                    call(f[0], (h, h), Number::ONE, turned);
                }
                Node::Power(0) => {
                    call(f[0], (i, j), Number::ZERO, lists);
                    self.along((i, j), &rows, c, 0)?;
                }
                Node::Product(_) | Node::Power(_) => {
                    let (mut from, mut c, mut before) = (i, c, rows);
                    for ft in f.iter().cycle().take(count - 1) {
                        let shape = tree.branches[*ft].shape.as_ref();
                        let after = shape.map_or(&before, |shape| &shape.1).clone();
                        let ht = self.group(&after, &after)?;
                        self.along((ht, ht), &after, Number::MINUS_ONE, 0)?;
                        call(*ft, (from, ht), c, (before, after.clone()));
                        (from, c, before) = (ht, Number::ONE, after);
                    }
                    call(f[f.len() - 1], (from, j), c, (before, cols));
                }
                _ => unreachable!("`linearize` has refused the nodes of format 3"),
            }
        }
        Ok(())
    }

    /// Hands out a group, and returns its first index.
    fn group(&mut self, rows: &[u32], cols: &[u32]) -> Result<i64> {
        let (rows, cols) = if self.is_transposed { (cols, rows) } else { (rows, cols) };
        self.host.allow(Work::Order((self.t.row_sorts.len() + rows.len()) as u64))?;
        self.t.group_ends.push(self.t.row_sorts.len());
        self.t.row_sorts.extend(rows.iter().rev());
        self.t.col_sorts.extend(cols.iter().rev());
        Ok(-(self.t.row_sorts.len() as i64))
    }

    /// Adds c times a label along (i, j). A scalar or symmetric variable is its own transpose.
    fn along(&mut self, (i, j): (i64, i64), list: &[u32], c: Number, label: u32) -> Result<()> {
        self.host.allow(Work::Terms(list.len(), &c))?;
        let x = self.t.shape(label as usize);
        let is_turned = self.is_transposed && !x.symmetric && !x.is_scalar();
        let variable = if is_turned { label + self.t.variables as u32 } else { label };
        let (i, j) = if self.is_transposed { (j, i) } else { (i, j) };
        for (row, col) in (0..list.len() as i64).map(|k| ((i + k) as u32, (j + k) as u32)) {
            self.terms.push(Term { row, col, variable, coefficient: c.clone() });
        }
        Ok(())
    }
}
