//! The rank by direct evaluation at random matrices. It shares no code with the solver or the checker.

use super::Dice;
use ncrank::Statement;
use ncrank_certs::internal::{Node, Number};

pub type Square = Vec<Vec<u64>>;

/// Stands in for Q.
pub const LARGE_PRIME: u64 = (1 << 61) - 1;

pub struct Point {
    pub prime: u64,
    pub size: usize,
    pub values: Vec<Square>,
}

impl Point {
    pub fn times(&self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64
    }

    fn reciprocal(&self, a: u64) -> u64 {
        (0..64).rev().fold(1, |x, bit| {
            self.times(self.times(x, x), if (self.prime - 2) >> bit & 1 == 1 { a } else { 1 })
        })
    }

    fn square(&self, entry: impl Fn(usize, usize) -> u64) -> Square {
        (0..self.size).map(|i| (0..self.size).map(|j| entry(i, j) % self.prime).collect()).collect()
    }

    pub fn number(&self, text: &str) -> u64 {
        let digits = |text: &str| {
            text.bytes().fold(0, |high, digit| {
                (self.times(high, 10) + u64::from(digit - b'0')) % self.prime
            })
        };
        let (top, bottom) = text
            .trim_start_matches('-')
            .split_once('/')
            .unwrap_or((text.trim_start_matches('-'), "1"));
        let size = self.times(digits(top), self.reciprocal(digits(bottom)));
        if text.starts_with('-') { (self.prime - size) % self.prime } else { size }
    }

    fn scalar(&self, number: &Number) -> Square {
        let value = self.number(&number.to_string());
        self.square(|i, j| if i == j { value } else { 0 })
    }

    fn sum(&self, a: &Square, b: &Square) -> Square {
        self.square(|i, j| a[i][j] + b[i][j])
    }

    fn product(&self, a: &Square, b: &Square) -> Square {
        self.square(|i, j| {
            (0..self.size).fold(0, |sum, k| (sum + self.times(a[i][k], b[k][j])) % self.prime)
        })
    }

    /// Gauss-Jordan on the first `cols` columns. Returns the rank.
    pub fn eliminate(&self, rows: &mut Square, cols: usize) -> usize {
        let mut rank = 0;
        for j in 0..cols {
            let Some(found) = (rank..rows.len()).find(|i| rows[*i][j] != 0) else { continue };
            rows.swap(rank, found);
            let scale = self.reciprocal(rows[rank][j]);
            let pivot: Vec<_> = rows[rank].iter().map(|x| self.times(*x, scale)).collect();
            for row in rows.iter_mut().filter(|row| row[j] != 0) {
                let factor = self.prime - row[j];
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(x, y)| *x = (*x + self.times(factor, *y)) % self.prime);
            }
            rows[rank] = pivot;
            rank += 1;
        }
        rank
    }

    /// The values on the stack after the nodes, or `None` where an inverse does not exist.
    pub fn evaluate(&self, nodes: &[Node]) -> Option<Vec<Square>> {
        let (mut stack, one) = (Vec::<Square>::new(), self.scalar(&Number::ONE));
        for node in nodes {
            let operands = stack.split_off(stack.len() - node.operands());
            stack.push(match node {
                Node::Number(number) => self.scalar(number),
                Node::Variable(i) => self.values[*i as usize - 1].clone(),
                Node::Scale(number) => self.product(&self.scalar(number), &operands[0]),
                Node::Sum(_) => operands.into_iter().reduce(|a, b| self.sum(&a, &b))?,
                Node::Product(_) => operands.into_iter().reduce(|a, b| self.product(&a, &b))?,
                Node::Power(k) => {
                    (0..*k).fold(one.clone(), |power, _| self.product(&power, &operands[0]))
                }
                Node::Equals => self.sum(
                    &operands[0],
                    &self.product(&self.scalar(&Number::MINUS_ONE), &operands[1]),
                ),
                Node::Transpose | Node::Block { .. } | Node::Shape(_) | Node::Defined(_) => {
                    unreachable!("this oracle is for format 1")
                }
                Node::Inverse => {
                    let mut rows =
                        operands[0].iter().zip(&one).map(|(a, b)| [&a[..], b].concat()).collect();
                    (self.eliminate(&mut rows, self.size) == self.size).then_some(())?;
                    rows.iter().map(|row| row[self.size..].to_vec()).collect()
                }
                _ => panic!("{node:?} has no linear matrix"),
            });
        }
        Some(stack)
    }

    fn rank(&self, statement: &Statement) -> Option<usize> {
        let (d, parts) = (self.size, statement.parts());
        let mut rows = vec![vec![0; statement.cols() * d]; statement.rows() * d];
        let terms = parts.terms.iter().map(|term| match term.variable {
            0 => (term.row, term.col, vec![Node::Number(term.coefficient)]),
            i => (term.row, term.col, vec![Node::Variable(i), Node::Scale(term.coefficient)]),
        });
        for (row, col, nodes) in
            terms.chain(parts.formulas.iter().map(|f| (f.row, f.col, f.nodes.clone())))
        {
            for (target, values) in
                rows[row as usize * d..].iter_mut().zip(&self.evaluate(&nodes)?[0])
            {
                target[col as usize * d..]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(x, y)| *x = (*x + y) % self.prime);
            }
        }
        Some(self.eliminate(&mut rows, statement.cols() * d))
    }
}

/// For matrices that need witnesses of size 4 or less. `None` if the statement is undefined.
/// A small field loses a little rank at most points, so it gets larger matrices and more tries.
pub fn rank(statement: &Statement, dice: &mut Dice) -> Option<usize> {
    if statement.parts().shapes.is_some() {
        return super::shaped::rank(statement, dice);
    }
    let prime = statement.field().prime().unwrap_or(LARGE_PRIME);
    let (size, tries) = if prime < 1000 { (6, 400) } else { (4, 2) };
    let ranks = (0..tries).filter_map(|_| {
        let mut square = || {
            (0..size)
                .map(|_| (0..size).map(|_| dice.below(prime as usize) as u64).collect())
                .collect()
        };
        Point { prime, size, values: statement.variables().iter().map(|_| square()).collect() }
            .rank(statement)
    });
    ranks.take(4).map(|rank| rank.div_ceil(size)).max()
}

/// Kuhn's algorithm.
pub fn matching_number(rows: usize, cols: usize, edges: &[(usize, usize)]) -> usize {
    fn assign(
        row: usize,
        edges: &[(usize, usize)],
        owners: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        edges.iter().filter(|edge| edge.0 == row).any(|&(_, col)| {
            let is_free = !std::mem::replace(&mut seen[col], true)
                && owners[col].is_none_or(|other| assign(other, edges, owners, seen));
            owners[col] = if is_free { Some(row) } else { owners[col] };
            is_free
        })
    }
    let mut owners = vec![None; cols];
    (0..rows).filter(|row| assign(*row, edges, &mut owners, &mut vec![false; cols])).count()
}
