//! The search for admissible points, and among them for one at which the sides differ.

use super::draw::{Drawer, KINDS, Kind};
use crate::error::Result;
use crate::questions::identity::evaluate::{Credit, Wishes};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::{POINT_CREDIT, TRIES_TO_SHRINK};
use ncrank_certs::Error as Rejection;
use ncrank_certs::internal::calculus::{Dense, Id, Point, Values, Written};
use ncrank_certs::internal::{Node, Number};

#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Inadmissible,
    Agreement,
    /// With whether each logarithm is of a positive number.
    Difference(bool),
}

pub struct Points<'a> {
    written: &'a Written<'a>,
    credit: &'a Credit,
    wishes: &'a Wishes,
    monitor: &'a Monitor,
    random: Random,
    pub tried: usize,
    /// At so many admissible points the sides agreed, and this was the largest size.
    pub agreed: (usize, usize),
    pub admissible: Option<Point>,
}

impl<'a> Points<'a> {
    pub fn new(
        written: &'a Written,
        credit: &'a Credit,
        wishes: &'a Wishes,
        monitor: &'a Monitor,
        random: Random,
    ) -> Self {
        Self {
            written,
            credit,
            wishes,
            monitor,
            random,
            tried: 0,
            agreed: (0, 0),
            admissible: None,
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    /// Tries so many points, with sizes up to `largest`. Returns a small counterexample.
    pub fn search(&mut self, tries: usize, largest: usize) -> Result<Option<Point>> {
        for _ in 0..tries {
            let (bound, are_alike) =
                (largest - self.below(largest).min(self.below(largest)), self.below(3) == 0);
            let mut sizes = vec![1];
            for sort in 1..self.wishes.sizes.len() {
                let size = if are_alike { bound } else { 1 + self.below(bound) };
                sizes.push(self.wishes.sizes[sort].unwrap_or(size));
            }
            if let Some(found) = self.counterexample(sizes)? {
                // Out of time, it is still a counterexample.
                return Ok(Some(self.shrunk(found.clone()).unwrap_or(found.0)));
            }
        }
        Ok(None)
    }

    fn counterexample(&mut self, sizes: Vec<usize>) -> Result<Option<(Point, bool)>> {
        self.monitor.check()?;
        self.tried += 1;
        self.credit.set(POINT_CREDIT);
        let Ok(point) = self.draw(sizes) else { return Ok(None) };
        match self.judge(&point) {
            Finding::Inadmissible => {}
            Finding::Difference(is_positive) => return Ok(Some((point, is_positive))),
            Finding::Agreement => {
                self.agreed =
                    (self.agreed.0 + 1, point.sizes.iter().fold(self.agreed.1, |a, b| a.max(*b)));
                self.admissible.get_or_insert(point);
            }
        }
        Ok(None)
    }

    fn judge(&self, point: &Point) -> Finding {
        let Written { table, own, assumptions, identity } = self.written;
        self.credit.set(POINT_CREDIT);
        let values = Values::new(self.written, point).ok();
        let Some(values) = values.filter(|values| assumptions.iter().all(|x| values.are_zero(*x)))
        else {
            return Finding::Inadmissible;
        };
        let is_negative = |e| matches!(table.get(e), Ok((Node::Logarithm, s)) if values.plain[s[0]][0][0].parts().0 < 0.into());
        if values.are_zero(*identity) {
            Finding::Agreement
        } else {
            Finding::Difference(!(0..*own).any(is_negative))
        }
    }

    /// Looks for positive arguments of the logarithms, then for smaller sizes, then for more zeros.
    fn shrunk(&mut self, (mut point, mut is_positive): (Point, bool)) -> Result<Point> {
        let mut failures = 0;
        while failures < TRIES_TO_SHRINK {
            let (mut sizes, sort) = (point.sizes.clone(), self.below(point.sizes.len()));
            let is_smaller = is_positive && sizes[sort] > 1 && self.wishes.sizes[sort].is_none();
            sizes[sort] -= usize::from(is_smaller);
            match (is_smaller || !is_positive)
                .then(|| self.counterexample(sizes))
                .transpose()?
                .flatten()
            {
                Some((better, true)) => (point, is_positive, failures) = (better, true, 0),
                _ => failures += 1,
            }
        }
        for (x, shape) in self
            .written
            .table
            .variables()
            .iter()
            .enumerate()
            .filter(|pair| !self.wishes.is_positive[pair.0])
        {
            let (height, width) = (point.matrices[x].len(), point.matrices[x][0].len());
            for (i, j) in (0..height * width).map(|k| (k / width, k % width)) {
                self.monitor.check()?;
                let mut sparser = point.clone();
                sparser.matrices[x][i][j] = Number::ZERO;
                if shape.symmetric {
                    sparser.matrices[x][j][i] = Number::ZERO;
                }
                if sparser.matrices != point.matrices
                    && self.judge(&sparser) == Finding::Difference(is_positive)
                {
                    point = sparser;
                }
            }
        }
        Ok(point)
    }

    /// A random point, changed to meet the assumptions where they are linear in a variable.
    fn draw(&mut self, sizes: Vec<usize>) -> std::result::Result<Point, Rejection> {
        let (t, has_assumptions) = (&self.written.table, !self.written.assumptions.is_empty());
        let is_plain = self.below(if has_assumptions { 4 } else { 2 }) == 0;
        let palette = [(); 2].map(|()| KINDS[self.below(if is_plain { 3 } else { KINDS.len() })]);
        let (mut point, choices) = (Point { sizes, matrices: Vec::new() }, 1 + self.below(2));
        for (x, is_positive) in t.variables().iter().zip(&self.wishes.is_positive) {
            let kind = match palette[self.below(choices)] {
                _ if *is_positive => Kind::Positive,
                _ if x.is_scalar() && self.below(4) > 0 => Kind::Plain(3),
                Kind::Plain(2) if x.symmetric => Kind::Positive,
                kind => kind,
            };
            let size = (point.sizes[x.rows as usize], point.sizes[x.cols as usize]);
            let f = Drawer { a: t.arithmetic(), random: &mut self.random }.matrix(
                kind,
                size,
                &point.matrices,
            )?;
            let mirrored = |i: usize, j: usize| {
                Ok(if x.symmetric { &f[i.min(j)][i.max(j)] } else { &f[i][j] }.clone())
            };
            point.matrices.push(t.arithmetic().matrix(size, mirrored)?);
        }
        let mut order: Vec<_> = (0..t.variables().len())
            .filter(|x| has_assumptions && !self.wishes.is_positive[*x])
            .collect();
        while !order.is_empty() {
            let x = order.swap_remove(self.below(order.len()));
            self.solve_for(x, &mut point)?;
        }
        Ok(point)
    }

    /// Solves the assumptions of degree 1 in one variable. Entries that are free stay as they are.
    fn solve_for(&self, x: usize, point: &mut Point) -> std::result::Result<(), Rejection> {
        let (t, a, mut degrees) =
            (&self.written.table, self.written.table.arithmetic(), Vec::<usize>::new());
        for e in 0..=self.written.assumptions.iter().copied().max().unwrap_or(0) {
            let (node, f) = t.get(e)?;
            let (all, most) = (
                f.iter().map(|ft| degrees[*ft]).sum::<usize>(),
                f.iter().map(|ft| degrees[*ft]).max(),
            );
            degrees.push(2.min(match node {
                Node::Variable(i) => usize::from(i as usize == x + 1),
                Node::Product(_) => all,
                Node::Power(_)
                | Node::Inverse
                | Node::Pseudoinverse
                | Node::Determinant
                | Node::Logarithm => 2 * all,
                _ => most.unwrap_or(0),
            }));
        }
        let linear: Vec<Id> =
            self.written.assumptions.iter().copied().filter(|e| degrees[*e] == 1).collect();
        let Some(last) = linear.iter().max() else { return Ok(()) };
        // Only what is linear in the variable is computed again.
        let mut values = Vec::<Dense>::new();
        for e in 0..=*last {
            values.push(t.value(e, point, &values, None)?);
        }
        let residual =
            |values: &[Dense]| Vec::from_iter(linear.iter().flat_map(|e| values[*e].concat()));
        let start = residual(&values);
        if start.iter().all(|entry| *entry == Number::ZERO) {
            return Ok(());
        }
        let (is_symmetric, width) = (t.variables()[x].symmetric, point.matrices[x][0].len());
        let places = (0..point.matrices[x].len() * width).map(|k| (k / width, k % width));
        let places: Vec<_> = places.filter(|(i, j)| !is_symmetric || i <= j).collect();
        let shift = |point: &mut Point, (i, j): (usize, usize), by: &Number| {
            let entry = point.matrices[x][i][j].plus(by);
            let (mirror_i, mirror_j) = if is_symmetric { (j, i) } else { (i, j) };
            point.matrices[x][mirror_i][mirror_j] = entry.clone();
            point.matrices[x][i][j] = entry;
        };
        let mut columns = Vec::new();
        for place in &places {
            shift(point, *place, &Number::ONE);
            for e in (0..=*last).filter(|e| degrees[*e] == 1) {
                values[e] = t.value(e, point, &values, None)?;
            }
            shift(point, *place, &Number::MINUS_ONE);
            columns.push(
                start
                    .iter()
                    .zip(residual(&values))
                    .map(|(before, after)| before.plus(&after.negative()))
                    .collect(),
            );
        }
        columns.push(start);
        let (rows, pivots, _) = a.reduced(&a.transpose(&columns)?)?;
        if pivots.last() < Some(&places.len()) {
            pivots
                .iter()
                .zip(rows)
                .for_each(|(k, row)| shift(point, places[*k], &row[places.len()]));
        }
        Ok(())
    }
}
