//! Spec 2.5: entries that are not linear, stored flat so that nothing recurses on them.

use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::Number;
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
}

impl Node {
    pub fn operands(&self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) => 0,
            Self::Scale(_) | Self::Power(_) | Self::Inverse => 1,
            Self::Equals => 2,
            Self::Sum(count) | Self::Product(count) => *count as usize,
        }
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
/// with powers written out.
pub(crate) fn measure(nodes: &[Node], meter: &Meter) -> Result<u64, Error> {
    // The depth and the length of each finished operand.
    let mut stack: Vec<(u64, u64)> = Vec::new();
    for (node, number) in nodes.iter().zip(1..) {
        let trivial = matches!(node, Node::Sum(0 | 1) | Node::Product(0 | 1) | Node::Power(1));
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
            _ => 1,
        };
        stack.push((depth, length.saturating_mul(copies.into()).saturating_add(own)));
    }
    require!("2.5", stack.len() == 1, "a formula holds {} expressions", stack.len());
    meter.allow(Limit::Nodes, stack[0].1)?;
    Ok(stack[0].1)
}
