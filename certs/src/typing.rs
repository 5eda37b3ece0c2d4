//! Spec 2.12 and 3.1: the shape of each node of an expression.

use crate::formula::Node;
use crate::meter::Meter;
use crate::number::Number;
use crate::shapes::{Shapes, UNIT};
use crate::{Error, price, require};
use std::rc::Rc;

pub type Sorts = Rc<[u32]>;
/// The sorts of the rows and of the columns, or `None` for a scalar.
pub type Type = Option<(Sorts, Sorts)>;

/// A node, the places of its operands among the nodes before it, and its type.
pub struct Branch {
    pub node: Node,
    pub operands: Vec<usize>,
    pub shape: Type,
}

/// The tree of a well-formed expression, with all nodes scalar.
pub fn tree(nodes: impl IntoIterator<Item = Node>) -> Vec<Branch> {
    let (mut tree, mut finished) = (Vec::new(), Vec::new());
    for node in nodes {
        let operands = finished.split_off(finished.len() - node.operands());
        finished.push(tree.len());
        tree.push(Branch { node, operands, shape: None });
    }
    tree
}

/// The typed trees of the definitions, and then of the formula.
pub fn typed_trees(
    formula: &[Node],
    shapes: &Shapes,
    meter: &Meter,
) -> Result<Vec<Vec<Branch>>, Error> {
    let mut trees = Vec::new();
    for nodes in shapes.definitions.iter().map(|definition| &definition.nodes[..]).chain([formula])
    {
        trees.push(typed(nodes.to_vec(), shapes, &trees, meter)?);
    }
    Ok(trees)
}

/// Spec 2.12: the table of types.
pub(crate) fn typed(
    nodes: Vec<Node>,
    shapes: &Shapes,
    defined: &[Vec<Branch>],
    meter: &Meter,
) -> Result<Vec<Branch>, Error> {
    let mut tree = tree(nodes);
    for place in 0..tree.len() {
        let operands: Vec<_> = tree[place].operands.iter().map(|operand| &tree[*operand]).collect();
        let matrices: Vec<_> =
            operands.iter().filter_map(|operand| operand.shape.as_ref()).collect();
        let lengths = matrices.iter().map(|(rows, cols)| (rows.len() + cols.len()) as u64);
        meter.spend(operands.len(), lengths.max().unwrap_or(0) * price::SORT)?;
        let first = matrices.first().copied().cloned();
        let shape = match &tree[place].node {
            Node::Number(_) => None,
            Node::Variable(i) => {
                let x = shapes.variables[*i as usize - 1];
                (!x.is_scalar()).then(|| ([x.rows].into(), [x.cols].into()))
            }
            Node::Defined(i) => defined[*i as usize].last().and_then(|root| root.shape.clone()),
            Node::Scale(_) => first,
            Node::Sum(_) | Node::Equals => {
                let agree = first
                    .as_ref()
                    .is_none_or(|(rows, cols)| operands.iter().all(|e| fits(e, rows, cols)));
                require!("2.12", agree, "the terms of a sum or the sides of `=` differ in shape");
                first
            }
            Node::Product(_) => {
                require!(
                    "2.12",
                    matrices.windows(2).all(|pair| pair[0].1 == pair[1].0),
                    "the factors of a product do not match"
                );
                first.zip(matrices.last()).map(|(first, last)| (first.0, last.1.clone()))
            }
            Node::Power(_) => {
                require!(
                    "2.12",
                    first.as_ref().is_none_or(|(rows, cols)| rows == cols),
                    "only a square matrix has powers"
                );
                first
            }
            Node::Transpose => first.map(|(rows, cols)| (cols, rows)),
            Node::Inverse => {
                let is_square =
                    first.as_ref().is_none_or(|(rows, cols)| sorted(rows) == sorted(cols));
                require!("2.12", is_square, "only a square matrix has an inverse");
                first.map(|(rows, cols)| (cols, rows))
            }
            Node::Shape(shape) => {
                let is_given = !shape.rows.is_empty() && !shape.cols.is_empty();
                require!(
                    "2.12",
                    is_given && fits(operands[0], &shape.rows, &shape.cols),
                    "an expression does not have its stated shape"
                );
                Some((shape.rows[..].into(), shape.cols[..].into()))
            }
            Node::Block { cols: width, .. } => {
                let width = *width as usize;
                let Some((rows, cols)) = partition(&operands, width) else {
                    return Err(Error::rejected(
                        "2.12",
                        "a row or a column of cells has no shape".into(),
                    ));
                };
                let agree = operands
                    .iter()
                    .enumerate()
                    .all(|(k, cell)| fits(cell, &rows[k / width], &cols[k % width]));
                require!("2.12", agree, "the cells of a block matrix do not match");
                Some((rows.concat().into(), cols.concat().into()))
            }
        };
        let length = shape.as_ref().map_or(0, |(rows, cols)| rows.len() + cols.len());
        meter.keep(length, price::SORT_BYTES)?;
        tree[place].shape = shape;
    }
    Ok(tree)
}

fn fits(operand: &Branch, rows: &[u32], cols: &[u32]) -> bool {
    match &operand.shape {
        Some(shape) => (&*shape.0, &*shape.1) == (rows, cols),
        None => operand.node == Node::Number(Number::ZERO) || rows == cols,
    }
}

fn sorted(sorts: &[u32]) -> Vec<u32> {
    let mut sorts = sorts.to_vec();
    sorts.sort_unstable();
    sorts
}

/// The lists R1, R2, ... and C1, C2, ... of a block matrix.
fn partition(cells: &[&Branch], width: usize) -> Option<(Vec<Sorts>, Vec<Sorts>)> {
    let rows = cells
        .chunks(width)
        .map(|row| Some(row.iter().find_map(|cell| cell.shape.as_ref())?.0.clone()));
    let cols = (0..width).map(|j| {
        Some(cells[j..].iter().step_by(width).find_map(|cell| cell.shape.as_ref())?.1.clone())
    });
    rows.collect::<Option<_>>().zip(cols.collect())
}

/// Spec 3.1: gives each scalar node the lists of its place, from the root down.
pub(crate) fn give_scalars_shapes(tree: &mut [Branch]) {
    let root = tree.len() - 1;
    tree[root].shape.get_or_insert_with(|| ([UNIT].into(), [UNIT].into()));
    for place in (0..tree.len()).rev() {
        let (below, Branch { node, operands, shape }) = {
            let (below, rest) = tree.split_at_mut(place);
            (below, &rest[0])
        };
        let (rows, cols) = shape.clone().expect("its operator has given it one");
        let lists: Vec<_> = match node {
            Node::Inverse | Node::Transpose => vec![(cols, rows)],
            Node::Block { cols: width, .. } => {
                let cells: Vec<_> = operands.iter().map(|cell| &below[*cell]).collect();
                let (rows, cols) =
                    partition(&cells, *width as usize).expect("the block has a type");
                rows.iter().flat_map(|r| cols.iter().map(|c| (r.clone(), c.clone()))).collect()
            }
            Node::Product(_) => {
                let before = |inner: &mut Sorts, factor: &usize| {
                    let next =
                        below[*factor].shape.as_ref().map_or(&*inner, |shape| &shape.1).clone();
                    Some((inner.clone(), std::mem::replace(inner, next)))
                };
                operands.iter().scan(rows, before).collect()
            }
            _ => vec![(rows, cols); operands.len()],
        };
        operands
            .iter()
            .zip(lists)
            .for_each(|(operand, lists)| _ = below[*operand].shape.get_or_insert(lists));
    }
}
