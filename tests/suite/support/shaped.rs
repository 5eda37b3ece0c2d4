//! The oracle for format 2: plain evaluation at rectangular matrices, modulo a prime.

use super::Dice;
use super::oracle::{LARGE_PRIME, Point, Square};
use ncrank::Statement;
use ncrank_certs::internal::{Node, Shapes};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Scalar(u64),
    Matrix(Square),
}
use Value::{Matrix, Scalar};

pub struct ShapedPoint<'a> {
    shapes: &'a Shapes,
    /// For each sort, the dimension 1 first.
    sizes: Vec<usize>,
    /// Its `size` means nothing here.
    pub point: Point,
}

fn table(rows: usize, cols: usize, entry: impl Fn(usize, usize) -> u64) -> Square {
    (0..rows).map(|i| (0..cols).map(|j| entry(i, j)).collect()).collect()
}

fn size_of(value: &Value) -> Option<(usize, usize)> {
    if let Matrix(rows) = value { Some((rows.len(), rows[0].len())) } else { None }
}

fn as_matrix(value: &Value, (rows, cols): (usize, usize)) -> Square {
    match value {
        Scalar(x) => table(rows, cols, |i, j| if i == j { *x } else { 0 }),
        Matrix(matrix) => matrix.clone(),
    }
}

impl<'a> ShapedPoint<'a> {
    pub fn random(statement: &'a Statement, sizes: Vec<usize>, dice: &mut Dice) -> Self {
        let shapes = statement.parts().shapes.as_ref().unwrap();
        let prime = statement.field().prime().unwrap_or(LARGE_PRIME);
        let mut values = Vec::new();
        for x in &shapes.variables {
            let (rows, cols) = (sizes[x.rows as usize], sizes[x.cols as usize]);
            let entries: Vec<_> =
                (0..rows * cols).map(|_| dice.below(prime as usize) as u64).collect();
            let place = |i: usize, j: usize| {
                if x.symmetric { i.min(j) * cols + i.max(j) } else { i * cols + j }
            };
            values.push(table(rows, cols, |i, j| entries[place(i, j)]));
        }
        Self { shapes, sizes, point: Point { prime, size: 0, values } }
    }

    fn product(&self, a: Value, b: Value) -> Value {
        let (p, times) = (self.point.prime, |a, b| self.point.times(a, b));
        match (a, b) {
            (Scalar(a), Scalar(b)) => Scalar(times(a, b)),
            (Scalar(x), Matrix(a)) | (Matrix(a), Scalar(x)) => {
                Matrix(table(a.len(), a[0].len(), |i, j| times(x, a[i][j])))
            }
            (Matrix(a), Matrix(b)) => {
                assert_eq!(a[0].len(), b.len());
                Matrix(table(a.len(), b[0].len(), |i, j| {
                    (0..b.len()).fold(0, |sum, k| (sum + times(a[i][k], b[k][j])) % p)
                }))
            }
        }
    }

    fn sum(&self, a: Value, b: Value) -> Value {
        let size = size_of(&a).or(size_of(&b));
        let (rows, cols) = size.unwrap_or((1, 1));
        let [a, b] = [a, b].map(|value| as_matrix(&value, (rows, cols)));
        let sum = table(rows, cols, |i, j| (a[i][j] + b[i][j]) % self.point.prime);
        if size.is_some() { Matrix(sum) } else { Scalar(sum[0][0]) }
    }

    fn inverse(&self, value: &Value) -> Option<Value> {
        let (n, _) = size_of(value).unwrap_or((1, 1));
        let [matrix, one] = [value, &Scalar(1)].map(|value| as_matrix(value, (n, n)));
        let mut rows = matrix.iter().zip(&one).map(|(a, b)| [&a[..], b].concat()).collect();
        (self.point.eliminate(&mut rows, n) == n).then_some(())?;
        Some(
            size_of(value)
                .map_or(Scalar(rows[0][1]), |_| Matrix(table(n, n, |i, j| rows[i][n + j]))),
        )
    }

    fn block(cells: &[Value], width: usize) -> Value {
        let mut rows = Vec::new();
        for row in cells.chunks(width) {
            let height = row.iter().find_map(size_of).unwrap().0;
            let widths =
                (0..width).map(|j| cells[j..].iter().step_by(width).find_map(size_of).unwrap().1);
            let parts: Vec<_> = row
                .iter()
                .zip(widths)
                .map(|(cell, width)| as_matrix(cell, (height, width)))
                .collect();
            rows.extend(
                (0..height)
                    .map(|i| parts.iter().flat_map(|part| part[i].clone()).collect::<Vec<_>>()),
            );
        }
        Matrix(rows)
    }

    fn evaluate(&self, nodes: &[Node]) -> Option<Vec<Value>> {
        let (mut stack, number) =
            (Vec::new(), |x: &dyn ToString| Scalar(self.point.number(&x.to_string())));
        let total = |sorts: &[u32]| sorts.iter().map(|sort| self.sizes[*sort as usize]).sum();
        for node in nodes {
            let mut operands: Vec<Value> = stack.split_off(stack.len() - node.operands());
            stack.push(match node {
                Node::Number(x) => number(x),
                Node::Variable(i) => match &self.point.values[*i as usize - 1] {
                    value if self.shapes.variables[*i as usize - 1].is_scalar() => {
                        Scalar(value[0][0])
                    }
                    value => Matrix(value.clone()),
                },
                Node::Defined(i) => {
                    self.evaluate(&self.shapes.definitions[*i as usize].nodes)?.remove(0)
                }
                Node::Scale(x) => self.product(number(x), operands.remove(0)),
                Node::Sum(_) => operands.into_iter().reduce(|a, b| self.sum(a, b))?,
                Node::Product(_) => operands.into_iter().reduce(|a, b| self.product(a, b))?,
                Node::Power(k) => {
                    let one = self.sum(self.product(Scalar(0), operands[0].clone()), Scalar(1));
                    (0..*k).fold(one, |power, _| self.product(power, operands[0].clone()))
                }
                Node::Inverse => self.inverse(&operands[0])?,
                Node::Transpose => match operands.remove(0) {
                    Matrix(a) => Matrix(table(a[0].len(), a.len(), |i, j| a[j][i])),
                    scalar => scalar,
                },
                Node::Shape(shape) => {
                    Matrix(as_matrix(&operands[0], (total(&shape.rows), total(&shape.cols))))
                }
                Node::Block { cols, .. } => Self::block(&operands, *cols as usize),
                Node::Equals => unreachable!("the sides are evaluated without it"),
                _ => panic!("{node:?} has no linear matrix"),
            });
        }
        Some(stack)
    }

    /// `None` where an inverse does not exist.
    pub fn sides(&self, statement: &Statement) -> Option<[Square; 2]> {
        let sides = self.evaluate(statement.parts().formulas[0].nodes.split_last()?.1)?;
        let size = sides.iter().find_map(size_of).unwrap_or((1, 1));
        Some([as_matrix(&sides[0], size), as_matrix(&sides[1], size)])
    }

    fn weighted_rank(&self, statement: &Statement) -> usize {
        let starts = |sorts: &[u32]| -> Vec<usize> {
            (0..=sorts.len())
                .map(|end| sorts[..end].iter().map(|sort| self.sizes[*sort as usize]).sum())
                .collect()
        };
        let (tops, lefts) = (starts(&self.shapes.rows), starts(&self.shapes.cols));
        let width = lefts[lefts.len() - 1];
        let mut rows = vec![vec![0; width]; tops[tops.len() - 1]];
        for term in statement.parts().terms.iter() {
            let (i, j) = (term.row as usize, term.col as usize);
            let value = term
                .variable
                .checked_sub(1)
                .map_or(Scalar(1), |x| Matrix(self.point.values[x as usize].clone()));
            let value =
                self.product(Scalar(self.point.number(&term.coefficient.to_string())), value);
            for (row, part) in rows[tops[i]..]
                .iter_mut()
                .zip(as_matrix(&value, (tops[i + 1] - tops[i], lefts[j + 1] - lefts[j])))
            {
                row[lefts[j]..]
                    .iter_mut()
                    .zip(part)
                    .for_each(|(x, y)| *x = (*x + y) % self.point.prime);
            }
        }
        self.point.eliminate(&mut rows, width)
    }
}

/// For an identity, 0 if it holds and 1 if it fails at the sizes tried, and `None` if it is defined
/// at none. For a weighted matrix, its rank if three times the weights are enough.
pub fn rank(statement: &Statement, dice: &mut Dice) -> Option<usize> {
    let shapes = statement.parts().shapes.as_ref().unwrap();
    if !statement.is_identity() {
        let sizes: Vec<_> =
            [1].into_iter().chain(shapes.weights.iter().map(|w| 3 * *w as usize)).collect();
        let tries =
            if statement.field().prime().is_some_and(|prime| prime < 1000) { 30 } else { 1 };
        let at_random =
            |_| ShapedPoint::random(statement, sizes.clone(), dice).weighted_rank(statement);
        return (0..tries).map(at_random).max().map(|rank| rank.div_ceil(3));
    }
    let differs = |round: usize| {
        let sizes =
            shapes.sorts.iter().map(|_| if round < 2 { 4 + round } else { 1 + dice.below(6) });
        let sizes = [1].into_iter().chain(sizes).collect();
        ShapedPoint::random(statement, sizes, dice)
            .sides(statement)
            .map(|[a, b]| usize::from(a != b))
    };
    (0..40).filter_map(differs).max()
}
