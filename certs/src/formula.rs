//! Spec 2.5: entries that are not linear, stored flat so that nothing recurses on them.

use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::Number;
use crate::shapes::Definition;
use crate::{Error, require};
use serde::{Deserialize, Serialize};

/// One step of an expression in postfix order: operands come before their operator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Node {
    Number(Number),
    /// Variables count from 1, as in `Term`.
    Variable(u32),
    /// The operand times a number.
    Scale(Number),
    /// The sum of so many operands.
    Sum(u32),
    /// The product of so many operands, in their order.
    Product(u32),
    Power(u32),
    Inverse,
    /// The two sides of an identity. It stands for the first minus the second.
    Equals,
    Transpose,
    /// The operands are the cells, row by row.
    Block {
        cols: u32,
        rows: u32,
    },
    /// A scalar or a zero, as a matrix of this shape.
    Shape(Box<Shape>),
    /// The value of a definition. They count from 0.
    Defined(u32),
}

/// The sorts of the rows and of the columns of an expression.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    pub cols: Vec<u32>,
    pub rows: Vec<u32>,
}

impl Node {
    pub fn operands(&self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Defined(_) => 0,
            Self::Transpose | Self::Shape(_) => 1,
            Self::Block { cols, rows } => (*cols as usize).saturating_mul(*rows as usize),
            Self::Scale(_) | Self::Power(_) | Self::Inverse => 1,
            Self::Equals => 2,
            Self::Sum(count) | Self::Product(count) => *count as usize,
        }
    }

    pub(crate) fn needs_shapes(&self) -> bool {
        matches!(self, Self::Transpose | Self::Block { .. } | Self::Shape(_) | Self::Defined(_))
    }

    pub(crate) fn is_linear(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Variable(_) | Self::Scale(_) | Self::Sum(_))
    }
}

/// The entry at one position of the matrix.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Formula {
    pub col: u32,
    pub row: u32,
    pub nodes: Vec<Node>,
}

/// Spec 2.5: the nodes form exactly one expression, within the limits. Returns its length
/// when written out, given that of each earlier definition.
pub(crate) fn measure(nodes: &[Node], defined: &[u64], meter: &Meter) -> Result<u64, Error> {
    // The depth and the length of each finished operand.
    let mut stack: Vec<(u64, u64)> = Vec::new();
    for (node, number) in nodes.iter().zip(1..) {
        let trivial = matches!(
            node,
            Node::Sum(0 | 1)
                | Node::Product(0 | 1)
                | Node::Power(1)
                | Node::Block { cols: 0, .. }
                | Node::Block { rows: 0, .. }
        );
        require!("2.5", !trivial, "node {number} of a formula combines too few operands");
        require!("2.5", node.operands() <= stack.len(), "node {number} lacks an operand");
        let operands = stack.drain(stack.len() - node.operands()..);
        let (depth, length) = operands.fold((0, 0u64), |(depth, length), operand| {
            (depth.max(operand.0 + 1), length.saturating_add(operand.1))
        });
        let copies = if let Node::Power(exponent) = node { *exponent.max(&1) } else { 1 };
        meter.allow(Limit::Nesting, depth)?;
        // A long number counts once for each word, since a power copies it whole.
        let own = match node {
            Node::Number(x) | Node::Scale(x) => x.long_words() + 1,
            Node::Power(0) => 3,
            Node::Shape(shape) => (shape.rows.len() + shape.cols.len()) as u64,
            Node::Defined(i) => {
                require!(
                    "2.11",
                    (*i as usize) < defined.len(),
                    "node {number} names no earlier definition"
                );
                defined[*i as usize].saturating_add(1)
            }
            _ => 1,
        };
        stack.push((depth, length.saturating_mul(copies.into()).saturating_add(own)));
    }
    require!("2.5", stack.len() == 1, "a formula holds {} expressions", stack.len());
    meter.allow(Limit::Nodes, stack[0].1)?;
    Ok(stack[0].1)
}

/// Spec 3.1: a definition becomes its nodes, and e^k a product of k copies of e. e^0 is 0*e + 1,
/// which is defined where e is. Without `powers`, they stay as they are.
pub fn write_out(nodes: &[Node], definitions: &[Definition], powers: bool) -> Vec<Node> {
    // `starts` says where each finished operand starts in the output.
    let (mut output, mut starts, mut open) = (Vec::new(), Vec::<usize>::new(), vec![nodes.iter()]);
    while let Some(innermost) = open.last_mut() {
        let Some(node) = innermost.next() else {
            open.pop();
            continue;
        };
        if let Node::Defined(i) = node {
            open.push(definitions[*i as usize].nodes.iter());
            continue;
        }
        let start = starts.drain(starts.len() - node.operands()..).next().unwrap_or(output.len());
        starts.push(start);
        match *node {
            Node::Power(0) if powers => {
                output.extend([Node::Scale(Number::ZERO), Node::Number(Number::ONE), Node::Sum(2)]);
            }
            Node::Power(exponent) if powers => {
                let base = start..output.len();
                (1..exponent).for_each(|_| output.extend_from_within(base.clone()));
                output.push(Node::Product(exponent));
            }
            _ => output.push(node.clone()),
        }
    }
    output
}
