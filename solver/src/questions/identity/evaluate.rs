//! The exact value of an expression at square matrices.

use crate::tools::pencil::Witness;
use ncrank_certs::Field;
use ncrank_certs::internal::{Node, Number, words};
use std::cell::Cell;

pub type Matrix = Vec<Vec<Number>>;

/// Longer values are of no use to a reader.
const LONGEST_WORDS: usize = 64;

/// The values left on the stack after the nodes. `None` if an inverse does not exist, or if a
/// number grows too long. Long numbers are slow, so each is paid for from `credit`.
pub fn evaluate(
    nodes: &[Node],
    point: &Witness<i64>,
    field: Field,
    credit: &Cell<usize>,
) -> Option<Vec<Matrix>> {
    let ring = Ring { field, size: point.size, credit };
    let mut stack: Vec<Matrix> = Vec::new();
    for node in nodes {
        let mut operands = stack.split_off(stack.len() - node.operands()).into_iter();
        stack.push(match node {
            Node::Number(number) => ring.scalar(number),
            Node::Variable(i) => {
                ring.matrix(|a, b| Number::Small(point.row(*i as usize - 1, a)[b], 1))?
            }
            Node::Scale(number) => ring.product(&ring.scalar(number), &operands.next()?)?,
            Node::Sum(_) => operands.try_fold(ring.scalar(&Number::ZERO), |sum, term| {
                ring.matrix(|a, b| sum[a][b].plus(&term[a][b]))
            })?,
            Node::Product(_) => {
                let first = operands.next()?;
                operands.try_fold(first, |product, factor| ring.product(&product, &factor))?
            }
            Node::Power(exponent) => ring.power(&operands.next()?, *exponent)?,
            Node::Inverse => ring.inverse(operands.next()?)?,
            Node::Equals => return Some(operands.collect()),
        });
    }
    Some(stack)
}

struct Ring<'a> {
    field: Field,
    size: usize,
    credit: &'a Cell<usize>,
}

impl Ring<'_> {
    fn element(&self, number: Number) -> Option<Number> {
        if let Number::Big(parts) = &number
            && self.field == Field::Q
        {
            let length = Some(words(&parts.0).max(words(&parts.1)) as usize)
                .filter(|n| *n <= LONGEST_WORDS)?;
            self.credit.set(self.credit.get().checked_sub(length * words(&parts.1) as usize)?);
        }
        self.field.reduce(number).ok()
    }

    fn matrix(&self, entry: impl Fn(usize, usize) -> Number) -> Option<Matrix> {
        (0..self.size)
            .map(|a| (0..self.size).map(|b| self.element(entry(a, b))).collect())
            .collect()
    }

    fn scalar(&self, number: &Number) -> Matrix {
        let entry = |a, b| if a == b { number.clone() } else { Number::ZERO };
        (0..self.size).map(|a| (0..self.size).map(|b| entry(a, b)).collect()).collect()
    }

    fn product(&self, x: &Matrix, y: &Matrix) -> Option<Matrix> {
        self.matrix(|a, b| {
            (0..self.size).fold(Number::ZERO, |sum, k| sum.plus(&x[a][k].times(&y[k][b])))
        })
    }

    fn power(&self, base: &Matrix, exponent: u32) -> Option<Matrix> {
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(
            self.scalar(&Number::ONE),
            |power, bit| {
                let square = self.product(&power, &power)?;
                if exponent >> bit & 1 == 1 { self.product(&square, base) } else { Some(square) }
            },
        )
    }

    /// Gauss-Jordan elimination, with the identity alongside.
    fn inverse(&self, matrix: Matrix) -> Option<Matrix> {
        let beside = matrix.into_iter().zip(self.scalar(&Number::ONE));
        let mut rows: Matrix = beside.map(|(left, right)| [left, right].concat()).collect();
        for k in 0..self.size {
            let pivot = (k..self.size).find(|row| rows[*row][k] != Number::ZERO)?;
            rows.swap(k, pivot);
            let scale = rows[k][k].reciprocal()?;
            let unit: Vec<_> =
                rows[k].iter().map(|x| self.element(x.times(&scale))).collect::<Option<_>>()?;
            for row in &mut rows {
                let factor = row[k].times(&Number::MINUS_ONE);
                let cleared =
                    row.iter().zip(&unit).map(|(x, y)| self.element(x.plus(&factor.times(y))));
                *row = cleared.collect::<Option<_>>()?;
            }
            rows[k] = unit;
        }
        Some(rows.into_iter().map(|mut row| row.split_off(self.size)).collect())
    }
}
