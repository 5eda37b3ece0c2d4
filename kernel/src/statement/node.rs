//! Rule 2.5: entries that are not linear, stored flat so that nothing recurses on them.

use crate::numbers::Number;
use crate::{Result, require};
use serde::Serialize;

/// One step of an expression in postfix order: operands come before their operator.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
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
    Trace,
    Determinant,
    /// Of the absolute value.
    Logarithm,
    Pseudoinverse,
    /// Of the first operand by this variable, in the direction of the second.
    Derivative(u32),
    Gradient(u32),
}

/// The sorts of the rows and of the columns of an expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Shape {
    pub cols: Vec<u32>,
    pub rows: Vec<u32>,
}

/// The entry at one position of the matrix.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Formula {
    pub col: u32,
    pub row: u32,
    pub nodes: Vec<Node>,
}

impl Node {
    pub fn operands(&self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) | Self::Defined(_) => 0,
            Self::Scale(_) | Self::Power(_) | Self::Inverse | Self::Transpose | Self::Shape(_) => 1,
            Self::Trace | Self::Determinant | Self::Logarithm | Self::Pseudoinverse => 1,
            Self::Gradient(_) => 1,
            Self::Equals | Self::Derivative(_) => 2,
            Self::Sum(count) | Self::Product(count) => *count as usize,
            Self::Block { cols, rows } => (*cols as usize).saturating_mul(*rows as usize),
        }
    }

    pub fn needs_shapes(&self) -> bool {
        matches!(self, Self::Transpose | Self::Block { .. } | Self::Shape(_) | Self::Defined(_))
            || self.needs_steps()
    }

    /// Whether it is one of rule 11.2.
    pub fn needs_steps(&self) -> bool {
        matches!(self, Self::Trace | Self::Determinant | Self::Logarithm | Self::Pseudoinverse)
            || matches!(self, Self::Derivative(_) | Self::Gradient(_))
    }

    /// The variable that it names.
    pub fn variable(&self) -> Option<u32> {
        if let Self::Variable(i) | Self::Derivative(i) | Self::Gradient(i) = self {
            Some(*i)
        } else {
            None
        }
    }

    /// Rules 2.5 and 2.11, for the node with this number.
    pub(crate) fn meets_its_condition(
        &self,
        number: u64,
        variables: usize,
        defined: usize,
    ) -> Result<()> {
        let is_unknown = self.variable().is_some_and(|i| i == 0 || i as usize > variables);
        require!("2.5", !is_unknown, "a formula has an unknown variable");
        let is_early = matches!(self, Self::Defined(i) if *i as usize >= defined);
        require!("2.11", !is_early, "node {number} names no earlier definition");
        let is_idle = matches!(self, Self::Sum(0 | 1) | Self::Product(0 | 1) | Self::Power(1));
        let is_empty = matches!(self, Self::Block { .. }) && self.operands() == 0;
        require!("2.5", !is_idle && !is_empty, "node {number} combines too few operands");
        Ok(())
    }

    pub fn is_linear(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Variable(_) | Self::Scale(_) | Self::Sum(_))
    }
}

/// Rule 2.5: each node meets its condition and finds its operands, and exactly one value is left.
pub(super) fn are_one_expression(nodes: &[Node], variables: usize, defined: usize) -> Result<()> {
    let mut values = 0;
    for (node, number) in nodes.iter().zip(1u64..) {
        node.meets_its_condition(number, variables, defined)?;
        require!("2.5", node.operands() <= values, "node {number} lacks an operand");
        values = values - node.operands() + 1;
    }
    require!("2.5", values == 1, "a formula holds {values} expressions");
    Ok(())
}
