//! Spec 3: the linear matrix that stands for a matrix of expressions.

use crate::formula::Node;
use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::Number;
use crate::statement::Parts;
use crate::terms::{Term, Terms, collect_like_terms};
use crate::{Error, Field};
use std::borrow::Cow;

/// A linear matrix whose rank is `auxiliary` more than that of the statement's matrix.
pub struct Linear<'a> {
    pub field: Field,
    /// Both are below 2^32.
    pub rows: usize,
    pub cols: usize,
    pub variables: usize,
    /// The number of rows, and of columns, that come before those of the statement.
    pub auxiliary: usize,
    /// Sorted by row, column and variable, without repeats or zeros.
    pub terms: Cow<'a, Terms>,
}

pub fn linearize<'a>(parts: &'a Parts, meter: &Meter) -> Result<Linear<'a>, Error> {
    let mut handed_out = 0;
    let numbered = |formula: &crate::formula::Formula| {
        hand_out(&write_out_powers(&formula.nodes), &mut handed_out)
    };
    let trees: Vec<_> = parts.formulas.iter().map(numbered).collect();
    let order = handed_out + u64::from(parts.rows.max(parts.cols));
    meter.allow(Limit::Size, order)?;
    if order > u32::MAX.into() {
        return Err(Error::OverLimit("the linear matrix has 2^32 rows or columns".into()));
    }

    let (s, field, mut terms) =
        (handed_out as u32, Field(parts.field), Cow::Borrowed(&parts.terms));
    if !trees.is_empty() {
        let shifted = |term: Term| Term { row: s + term.row, col: s + term.col, ..term };
        let mut placed = terms.iter().map(shifted).collect();
        for (formula, tree) in parts.formulas.iter().zip(&trees) {
            place(tree, (s + formula.row, s + formula.col), &mut placed, meter)?;
        }
        collect_like_terms(&mut placed, field, meter)?;
        terms = Cow::Owned(placed.into_iter().collect());
    }
    let [auxiliary, rows, cols] = [s, s + parts.rows, s + parts.cols].map(|count| count as usize);
    Ok(Linear { field, rows, cols, variables: parts.variables.len(), auxiliary, terms })
}

/// Spec 3.1: e^k is a product of k copies of e, and e^0 is 0*e + 1, which is defined where e is.
fn write_out_powers(nodes: &[Node]) -> Vec<Node> {
    let mut output = Vec::new();
    // Where each finished operand starts in the output.
    let mut starts: Vec<usize> = Vec::new();
    for node in nodes {
        let start = starts.drain(starts.len() - node.operands()..).next().unwrap_or(output.len());
        starts.push(start);
        match *node {
            Node::Power(0) => {
                output.extend([Node::Scale(Number::ZERO), Node::Number(Number::ONE), Node::Sum(2)]);
            }
            Node::Power(exponent) => {
                let base = start..output.len();
                (1..exponent).for_each(|_| output.extend_from_within(base.clone()));
                output.push(Node::Product(exponent));
            }
            _ => output.push(node.clone()),
        }
    }
    output
}

/// A node with the places of its operands in the tree, and the first index that it was handed.
pub(crate) struct Branch {
    node: Node,
    operands: Vec<usize>,
    index: u64,
}

/// Spec 3.2: an inverse takes the next index, and a product of n factors the next n - 1.
pub(crate) fn hand_out(nodes: &[Node], next: &mut u64) -> Vec<Branch> {
    let (mut tree, mut finished) = (Vec::new(), Vec::new());
    for node in nodes {
        let operands = finished.split_off(finished.len() - node.operands());
        finished.push(tree.len());
        tree.push(Branch { node: node.clone(), operands, index: *next });
        *next += match node {
            Node::Inverse => 1,
            Node::Product(factors) => u64::from(*factors) - 1,
            _ => 0,
        };
    }
    tree
}

/// Spec 3.2: the table of `place(e, i, j, c)`, with a list of open calls in the place of recursion.
pub(crate) fn place(
    tree: &[Branch],
    (i, j): (u32, u32),
    terms: &mut Vec<Term>,
    meter: &Meter,
) -> Result<(), Error> {
    let mut add =
        |row, col, variable, coefficient| terms.push(Term { row, col, variable, coefficient });
    let mut calls = vec![(tree.len() - 1, i, j, Number::ONE)];
    while let Some((e, i, j, c)) = calls.pop() {
        let (Branch { node, operands: f, .. }, h) = (&tree[e], tree[e].index as u32);
        meter.keep(f.len().max(1), 8 * c.long_words())?;
        match node {
            Node::Number(v) => add(i, j, 0, meter.product(&c, v)?),
            Node::Variable(v) => add(i, j, *v, c),
            Node::Scale(v) => calls.push((f[0], i, j, meter.product(&c, v)?)),
            Node::Sum(_) => calls.extend(f.iter().map(|ft| (*ft, i, j, c.clone()))),
            Node::Equals => {
                calls.extend([(f[0], i, j, c.clone()), (f[1], i, j, c.times(&Number::MINUS_ONE))])
            }
            Node::Inverse => {
                add(i, h, 0, c);
                add(h, j, 0, Number::MINUS_ONE);
                calls.push((f[0], h, h, Number::ONE));
            }
            Node::Product(n) => {
                let (mut from, mut c) = (i, c);
                for (ft, ht) in f.iter().zip((h..h + n - 1).rev()) {
                    add(ht, ht, 0, Number::MINUS_ONE);
                    calls.push((*ft, from, ht, c));
                    (from, c) = (ht, Number::ONE);
                }
                calls.push((f[f.len() - 1], from, j, c));
            }
            Node::Power(_) => unreachable!("powers are written out first"),
        }
    }
    Ok(())
}
