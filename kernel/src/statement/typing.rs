//! Rules 2.12 and 3.1: the shape of each node of an expression.

use super::{Declared, Node, Parts, UNIT};
use crate::numbers::Number;
use crate::{Host, Result, Work, require};
use std::sync::Arc;

/// The lists R and C.
pub type Lists = (Arc<[u32]>, Arc<[u32]>);

/// A node, the places of its operands, and its type, which is `None` for a scalar. The operand of
/// `defined` is the root of the definition.
#[derive(Clone)]
pub struct Branch {
    pub node: Node,
    pub operands: Vec<usize>,
    pub shape: Option<Lists>,
}

/// Nodes, each after its operands.
#[derive(Clone, Default)]
pub struct Tree {
    pub branches: Vec<Branch>,
}

impl Tree {
    /// The definitions of a statement and then expressions. In format 1, no node needs a shape.
    pub fn new(parts: &Parts, formula: &[Node], host: &dyn Host) -> Result<Self> {
        // The roots of the definitions stay at the bottom of `finished`.
        let (mut tree, mut finished) = (Self::default(), Vec::new());
        for node in parts.definitions().iter().flat_map(|named| &named.nodes).chain(formula) {
            let mut operands = finished.split_off(finished.len() - node.operands());
            if let Node::Defined(i) = node {
                operands.push(finished[*i as usize]);
            }
            let mut branch = Branch { node: node.clone(), operands, shape: None };
            if let Some(shapes) = &parts.shapes {
                branch.shape = tree.type_of(&branch, &shapes.variables, host)?;
            }
            finished.push(tree.branches.len());
            tree.branches.push(branch);
        }
        Ok(tree)
    }

    pub fn root(&self) -> usize {
        self.branches.len() - 1
    }

    /// Rules 2.12 and 11.2: the tables of types.
    pub(crate) fn type_of(
        &self,
        e: &Branch,
        shapes: &[Declared],
        host: &dyn Host,
    ) -> Result<Option<Lists>> {
        let (f, length) = (&e.operands, |(rows, cols): &Lists| rows.len() + cols.len());
        let matrices = Vec::from_iter(f.iter().filter_map(|ft| self.branches[*ft].shape.clone()));
        host.allow(Work::Sorts(f.len(), matrices.iter().map(length).max().unwrap_or(0)))?;
        let (first, last) = (matrices.first().cloned(), matrices.last().cloned());
        let turned = first.clone().map(|(rows, cols)| (cols, rows));
        let all_fit = |lists: &Lists| f.iter().all(|ft| self.fits(*ft, lists));
        let x = e.node.variable().map_or(Declared::SCALAR, |i| shapes[i as usize - 1]);
        let of_x = (!x.is_scalar()).then(|| ([x.rows].into(), [x.cols].into()));
        let shape = match &e.node {
            Node::Number(_) => None,
            Node::Variable(_) => of_x,
            Node::Trace => {
                let has_diagonal = first.is_some() && first == turned;
                require!("11.2", has_diagonal, "only a square matrix has a trace");
                None
            }
            Node::Determinant => {
                let is_fit = first.is_some_and(|f| is_square(&f));
                require!("11.2", is_fit, "only a square matrix has a determinant");
                None
            }
            Node::Logarithm | Node::Gradient(_) => {
                require!("11.2", first.is_none(), "only a scalar has a logarithm or a gradient");
                of_x
            }
            Node::Derivative(_) => {
                let h = &self.branches[f[1]];
                let is_alike = h.shape == of_x;
                require!("11.2", is_alike, "a direction must have the shape of its variable");
                let is_symmetric = match h.node {
                    Node::Variable(i) => shapes[i as usize - 1].symmetric,
                    Node::Shape(_) => self.branches[h.operands[0]].shape.is_none(),
                    _ => false,
                };
                let is_fit = is_symmetric || !x.symmetric;
                require!("11.2", is_fit, "a symmetric variable needs a symmetric direction");
                self.branches[f[0]].shape.clone()
            }
            Node::Defined(_) | Node::Scale(_) => first,
            Node::Sum(_) | Node::Equals => {
                let agree = first.iter().all(all_fit);
                require!("2.12", agree, "the terms of a sum or the sides of `=` differ in shape");
                first
            }
            Node::Product(_) => {
                let agree = matrices.windows(2).all(|pair| pair[0].1 == pair[1].0);
                require!("2.12", agree, "the factors of a product do not match");
                first.zip(last).map(|(first, last)| (first.0, last.1))
            }
            Node::Power(_) => {
                require!("2.12", first == turned, "only a square matrix has powers");
                first
            }
            Node::Transpose | Node::Pseudoinverse => turned,
            Node::Inverse => {
                let is_fit = first.iter().all(is_square);
                require!("2.12", is_fit, "only a square matrix has an inverse");
                turned
            }
            Node::Shape(shape) => {
                let lists: Lists = (shape.rows[..].into(), shape.cols[..].into());
                let fits = !shape.rows.is_empty() && !shape.cols.is_empty() && all_fit(&lists);
                require!("2.12", fits, "an expression does not have its stated shape");
                Some(lists)
            }
            Node::Block { cols: width, .. } => {
                let (cells, width) = (self.cells(f, *width), *width as usize);
                require!("2.12", cells.len() == f.len(), "a row or a column of cells has no shape");
                let agree = f.iter().zip(&cells).all(|(cell, place)| self.fits(*cell, &place.2));
                require!("2.12", agree, "the cells of a block matrix do not match");
                let rows = cells.iter().step_by(width).map(|(.., lists)| &*lists.0);
                let cols = cells[..width].iter().map(|(.., lists)| &*lists.1);
                // These lists can be far longer than any before, so they are paid for first.
                let lengths = rows.clone().chain(cols.clone()).map(<[u32]>::len);
                host.allow(Work::List(lengths.fold(0, usize::saturating_add)))?;
                let (rows, cols) = (rows.flatten().copied(), cols.flatten().copied());
                return Ok(Some((rows.collect(), cols.collect())));
            }
        };
        host.allow(Work::List(shape.as_ref().map_or(0, length))).map(|()| shape)
    }

    fn fits(&self, operand: usize, lists: &Lists) -> bool {
        match &self.branches[operand] {
            Branch { shape: Some(shape), .. } => shape == lists,
            Branch { node, .. } => *node == Node::Number(Number::ZERO) || lists.0 == lists.1,
        }
    }

    /// For each cell of a block matrix, its i', its j' and its (Ri, Cj). Fewer, if one has none.
    pub fn cells(&self, cells: &[usize], width: u32) -> Vec<(usize, usize, Lists)> {
        let (width, shape) = (width as usize, |cell: &usize| self.branches[*cell].shape.as_ref());
        let column = |j: usize| cells[j..].iter().step_by(width).find_map(shape);
        let (columns, mut places, mut top) =
            (Vec::from_iter((0..width).map_while(column)), vec![], 0);
        for (rows, _) in cells.chunks(width).map_while(|row| row.iter().find_map(shape)) {
            let mut left = 0;
            for (_, cols) in &columns {
                places.push((top, left, (rows.clone(), cols.clone())));
                left += cols.len();
            }
            top += rows.len();
        }
        places
    }

    /// Rule 3.1: the lists of a root.
    pub fn lists(&self, root: usize) -> Lists {
        self.branches[root].shape.clone().unwrap_or_else(|| ([UNIT].into(), [UNIT].into()))
    }
}

/// Whether R and C are equal up to their order.
pub fn is_square((rows, cols): &Lists) -> bool {
    let mut sorted = [rows.to_vec(), cols.to_vec()];
    sorted.iter_mut().for_each(|list| list.sort_unstable());
    sorted[0] == sorted[1]
}
