//! The exact values of the two sides of an identity at matrices.

use crate::tools::pencil::Witness;
use ncrank_certs::Field;
use ncrank_certs::internal::{Node, Number, Parts, price};
use std::cell::Cell;

pub type Matrix = Vec<Vec<Number>>;

/// Longer values are of no use to a reader.
const LONGEST_WORDS: u64 = 128;

#[derive(Clone)]
enum Value {
    /// It also stands for its multiple of the identity, and 0 for a zero matrix of any shape.
    Scalar(Number),
    Matrix(Matrix),
}

/// Every operation is paid for from `credit`, in the checker's steps.
pub struct Evaluator<'a> {
    pub parts: &'a Parts,
    pub field: Field,
    pub credit: &'a Cell<u64>,
}

impl Evaluator<'_> {
    /// `None` if an inverse does not exist, a number grows too long, or the credit runs out.
    pub fn sides(&self, point: &Witness<i64>) -> Option<[Matrix; 2]> {
        let (shapes, sizes) = (self.parts.shapes.as_deref(), &point.sizes[..]);
        let variable = |x: usize| {
            let entry = |a, b| self.element(Number::Small(point.row(x, a)[b], 1));
            match shapes.is_some_and(|shapes| shapes.variables[x].is_scalar()) {
                true => entry(0, 0).map(Value::Scalar),
                false => {
                    self.matrix((point.rows(x).len(), point.width(x)), entry).map(Value::Matrix)
                }
            }
        };
        let variables: Vec<_> = (0..point.variables()).map(variable).collect::<Option<_>>()?;
        let mut defined = Vec::new();
        for definition in shapes.iter().flat_map(|shapes| &shapes.definitions) {
            defined.extend(self.values(&definition.nodes, sizes, &variables, &defined)?);
        }
        let sides = self.values(&self.parts.formulas[0].nodes, sizes, &variables, &defined)?;
        let plain = if shapes.is_some() { 1 } else { sizes[1] };
        let shape = sides.iter().find_map(Value::shape).unwrap_or((plain, plain));
        Some([self.fitted(&sides[0], shape)?, self.fitted(&sides[1], shape)?])
    }

    /// What is left on the stack after the nodes, or before `=`.
    fn values(
        &self,
        nodes: &[Node],
        sizes: &[usize],
        variables: &[Value],
        defined: &[Value],
    ) -> Option<Vec<Value>> {
        let mut stack: Vec<Value> = Vec::new();
        for node in nodes {
            let operands = stack.split_off(stack.len() - node.operands());
            let combined = |operation: fn(&Self, &Value, &Value) -> Option<Value>| {
                operands[1..]
                    .iter()
                    .try_fold(operands[0].clone(), |result, next| operation(self, &result, next))
            };
            let size = |sorts: &[u32]| sorts.iter().map(|sort| sizes[*sort as usize]).sum();
            stack.push(match node {
                Node::Number(number) => Value::Scalar(self.element(number.clone())?),
                Node::Variable(i) => variables[*i as usize - 1].clone(),
                Node::Defined(i) => defined[*i as usize].clone(),
                Node::Scale(number) => {
                    self.product(&Value::Scalar(self.element(number.clone())?), &operands[0])?
                }
                Node::Sum(_) => combined(Self::sum)?,
                Node::Product(_) => combined(Self::product)?,
                Node::Power(exponent) => self.power(&operands[0], *exponent)?,
                Node::Inverse => self.inverse(&operands[0])?,
                Node::Transpose => match &operands[0] {
                    Value::Matrix(x) => Value::Matrix(
                        self.matrix((x[0].len(), x.len()), |a, b| self.element(x[b][a].clone()))?,
                    ),
                    scalar => scalar.clone(),
                },
                Node::Shape(shape) => Value::Matrix(
                    self.fitted(&operands[0], (size(&shape.rows), size(&shape.cols)))?,
                ),
                Node::Block { cols, .. } => self.block(&operands, *cols as usize)?,
                Node::Equals => return Some(operands),
            });
        }
        Some(stack)
    }

    fn element(&self, number: Number) -> Option<Number> {
        self.credit.set(self.credit.get().saturating_sub(10));
        self.field
            .reduce(number)
            .ok()
            .filter(|x| x.long_words() <= LONGEST_WORDS && self.credit.get() > 0)
    }

    /// `sum + x * y`.
    fn add_product(&self, sum: &Number, x: &Number, y: &Number) -> Option<Number> {
        let product = self.element(x.times(y))?;
        self.credit.set(
            self.credit
                .get()
                .saturating_sub(price::operation(x, y) + price::operation(sum, &product)),
        );
        self.element(sum.plus(&product))
    }

    fn matrix(
        &self,
        (height, width): (usize, usize),
        entry: impl Fn(usize, usize) -> Option<Number>,
    ) -> Option<Matrix> {
        (0..height).map(|a| (0..width).map(|b| entry(a, b)).collect()).collect()
    }

    fn fitted(&self, value: &Value, shape: (usize, usize)) -> Option<Matrix> {
        match value {
            Value::Scalar(x) => self
                .matrix(shape, |a, b| self.element(if a == b { x.clone() } else { Number::ZERO })),
            Value::Matrix(x) => Some(x.clone()),
        }
    }

    fn sum(&self, x: &Value, y: &Value) -> Option<Value> {
        if let (Value::Scalar(x), Value::Scalar(y)) = (x, y) {
            return self.add_product(x, y, &Number::ONE).map(Value::Scalar);
        }
        let shape = x.shape().or(y.shape())?;
        let (x, y) = (self.fitted(x, shape)?, self.fitted(y, shape)?);
        self.matrix(shape, |a, b| self.add_product(&x[a][b], &y[a][b], &Number::ONE))
            .map(Value::Matrix)
    }

    fn product(&self, x: &Value, y: &Value) -> Option<Value> {
        let zero = &Number::ZERO;
        Some(match (x, y) {
            (Value::Scalar(x), Value::Scalar(y)) => Value::Scalar(self.add_product(zero, x, y)?),
            (Value::Scalar(x), Value::Matrix(y)) | (Value::Matrix(y), Value::Scalar(x)) => {
                Value::Matrix(
                    self.matrix((y.len(), y[0].len()), |a, b| self.add_product(zero, x, &y[a][b]))?,
                )
            }
            (Value::Matrix(x), Value::Matrix(y)) => {
                Value::Matrix(self.matrix((x.len(), y[0].len()), |a, b| {
                    (0..y.len())
                        .try_fold(Number::ZERO, |sum, k| self.add_product(&sum, &x[a][k], &y[k][b]))
                })?)
            }
        })
    }

    fn power(&self, base: &Value, exponent: u32) -> Option<Value> {
        let one = Value::Scalar(Number::ONE);
        let one = base
            .shape()
            .map_or(Some(one.clone()), |shape| self.fitted(&one, shape).map(Value::Matrix))?;
        (0..u32::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
            let square = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.product(&square, base) } else { Some(square) }
        })
    }

    fn block(&self, cells: &[Value], width: usize) -> Option<Value> {
        let mut rows = Matrix::new();
        for row in cells.chunks(width) {
            let (height, top) = (row.iter().find_map(Value::shape)?.0, rows.len());
            rows.resize(top + height, Vec::new());
            for (j, cell) in row.iter().enumerate() {
                let shape = (height, cells[j..].iter().step_by(width).find_map(Value::shape)?.1);
                rows[top..]
                    .iter_mut()
                    .zip(self.fitted(cell, shape)?)
                    .for_each(|(row, part)| row.extend(part));
            }
        }
        Some(Value::Matrix(rows))
    }

    /// Gauss-Jordan elimination, with the identity alongside.
    fn inverse(&self, value: &Value) -> Option<Value> {
        let matrix = match value {
            Value::Scalar(x) => return self.element(x.reciprocal()?).map(Value::Scalar),
            Value::Matrix(matrix) => matrix,
        };
        let size = matrix.len();
        let beside = matrix.iter().zip(self.fitted(&Value::Scalar(Number::ONE), (size, size))?);
        let mut rows: Matrix = beside.map(|(left, right)| [&left[..], &right].concat()).collect();
        for k in 0..size {
            let pivot = (k..size).find(|row| rows[*row][k] != Number::ZERO)?;
            rows.swap(k, pivot);
            let scale = self.element(rows[k][k].reciprocal()?)?;
            let unit: Vec<_> = rows[k]
                .iter()
                .map(|x| self.add_product(&Number::ZERO, x, &scale))
                .collect::<Option<_>>()?;
            for row in &mut rows {
                let factor = row[k].times(&Number::MINUS_ONE);
                *row = row
                    .iter()
                    .zip(&unit)
                    .map(|(x, y)| self.add_product(x, &factor, y))
                    .collect::<Option<_>>()?;
            }
            rows[k] = unit;
        }
        Some(Value::Matrix(rows.into_iter().map(|mut row| row.split_off(size)).collect()))
    }
}

impl Value {
    fn shape(&self) -> Option<(usize, usize)> {
        if let Self::Matrix(rows) = self { Some((rows.len(), rows[0].len())) } else { None }
    }
}
