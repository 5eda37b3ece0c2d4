//! The two kinds of route of `closure`.

use super::sizing::Lines;
use super::{Reduced, Slots, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Accumulator, Echelon, Line, Lu, Row};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::tuning::{CERTAINTY, DENSE_ONE_IN};
use ncrank_certs::internal::Step;
use std::collections::VecDeque;

/// The matrices A0, A1, ... side by side, without their zero columns.
pub struct Letters<F: FiniteField> {
    rows: Vec<Line<F::Element>>,
    /// For each column here, its label and its column in T.
    keys: Vec<(u32, u32)>,
}

impl<F: FiniteField> Letters<F> {
    pub fn new(matrix: &Reduced<F>, transposed: bool) -> Self {
        let (pencil, Slots { of_term, keys }) = (matrix.pencil, matrix.pencil.slots(transposed));
        let count = if transposed { pencil.cols } else { pencil.rows };
        let mut rows =
            Vec::from_iter((0..count).map(|_| Row::with_capacity(of_term.len() / count + 1)));
        for i in 0..pencil.rows {
            for term in pencil.row(i) {
                let row = if transposed { pencil.col(term) as usize } else { i };
                rows[row].push((of_term[term], matrix.coefficients[term]));
            }
        }
        let line = |row: Row<_>| match pencil.scalar_terms.is_empty() {
            true => Line::new(row),
            // A scalar's term may share its place with the constant's.
            false => Line::Sparse(row),
        };
        Self { rows: rows.into_iter().map(line).collect(), keys: keys.to_vec() }
    }

    /// Each `vector * Ai` that is not zero, with its i.
    fn apply(
        &self,
        vector: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Vec<(u32, Row<F::Element>)> {
        let key = |entry: &(u32, _)| self.keys[entry.0 as usize];
        let image =
            |same: &[(u32, _)]| (key(&same[0]).0, same.iter().map(|x| (key(x).1, x.1)).collect());
        sums.reserve(self.keys.len());
        sums.product(vector, &self.rows).chunk_by(|a, b| key(a).0 == key(b).0).map(image).collect()
    }
}

/// What the plain route has done. Its vectors are those of the kernel, and then one for each step.
#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The vector and the number of each slice that made Y grow.
    pub slices: Vec<(u32, u32)>,
    /// If the test fails, a shortest word with a nonzero coefficient.
    pub word: Option<Vec<Step>>,
}

pub struct Walk<'a, F: FiniteField> {
    letters: &'a Letters<F>,
    lu: &'a Lu<F>,
    from: &'a Lines,
    to: &'a Lines,
    /// The dimensions of Y and of W, where they are known.
    goal: Option<[usize; 2]>,
    monitor: Monitor,
    sums: Accumulator<F>,
    /// For the products with the letters, which are much longer.
    long_sums: Accumulator<F>,
    /// W. With its pivots last, a span has an annihilator in echelon form.
    images: Echelon<F>,
    /// Y on the plain route. At random, the annihilator of Y.
    sources: Echelon<F>,
    /// For Y and for W on the plain route, the key of each line in the choice of pivots.
    keys: [Vec<u32>; 2],
    pub trace: Option<Trace>,
}

fn first(column: u32) -> u32 {
    column
}

fn last(column: u32) -> u32 {
    !column
}

impl<'a, F: FiniteField> Walk<'a, F> {
    pub fn new(
        letters: &'a Letters<F>,
        lu: &'a Lu<F>,
        [from, to]: [&'a Lines; 2],
        goal: Option<[usize; 2]>,
        monitor: Monitor,
    ) -> Self {
        let field = &lu.upper.field;
        let [sources, images] = [from, to].map(|lines| Echelon::new(field, lines.first.len() - 1));
        let (sums, goal) = (
            Accumulator::new(field, from.total().max(to.total())),
            goal.map(|[y, u]| [y, images.width() - u]),
        );
        Self {
            letters,
            lu,
            from,
            to,
            goal,
            monitor,
            sums,
            long_sums: Accumulator::new(field, 0),
            images,
            sources,
            keys: Default::default(),
            trace: None,
        }
    }

    async fn report(&mut self) -> Result<()> {
        self.monitor.clock.reach(self.images.rank());
        self.monitor.advance(self.images.rank(), self.images.width());
        self.monitor.spend(self.sums.take_work() + self.long_sums.take_work()).await
    }

    fn has_all_images(&self) -> bool {
        self.goal.is_some_and(|[_, w]| self.images.rank() >= w)
    }

    /// The images of a slice under the labels but the constant, which the closure does not need.
    fn apply(&mut self, slice: &[(u32, F::Element)]) -> Vec<(u32, Row<F::Element>)> {
        let mut images = if self.has_all_images() {
            Vec::new()
        } else {
            self.letters.apply(slice, &mut self.long_sums)
        };
        images.retain(|image| image.0 != 0);
        images
    }

    /// With sparse factors, a solution flows from the last pivot to the first, and each vector tends to
    /// start further down than its parent. Pivots at those starts leave little to eliminate.
    fn keys(&self) -> [Vec<u32>; 2] {
        let (lu, [height, width]) =
            (self.lu, [self.sources.width() as u32, self.images.width() as u32]);
        let mut keys: [Vec<_>; 2] =
            [(0..height).map(first).collect(), (0..width).map(last).collect()];
        if lu.entries() * DENSE_ONE_IN < lu.rank().pow(2) {
            keys.iter_mut().for_each(|keys| keys.fill(0));
            for ((i, row), place) in lu.pivot_rows.iter().zip(&lu.upper.rows).zip(0..) {
                keys[0][self.from.places[*i as usize].0 as usize] = last(place);
                keys[1][self.to.places[row.column as usize].0 as usize] = last(place);
            }
        }
        keys
    }

    /// Follows each vector, first in, first out, and so meets the words in the order of their length.
    /// Returns false if an image leaves the row space of T(p).
    pub async fn follow(&mut self) -> Result<bool> {
        let (lu, free_rows) = (self.lu, self.lu.free_rows());
        self.keys = self.keys();
        // The images that are yet to be solved for, each with a column of its blocks.
        let mut waiting = VecDeque::<(Row<F::Element>, u32)>::new();
        for number in 0u32.. {
            let vector = if self.goal == Some([self.sources.rank(), self.images.rank()]) {
                break;
            } else if let Some(row) = free_rows.get(number as usize) {
                lu.kernel_vector(&[(*row, lu.upper.field.one())], &mut self.sums)
            } else if let Some((image, b)) = waiting.pop_front() {
                let Some(solution) = lu.solve(&self.to.spread(&image, b), &mut self.sums) else {
                    self.trace.iter_mut().for_each(|trace| trace.end_at(number, free_rows.len()));
                    return Ok(false);
                };
                if b + 1 < self.to.size(image[0].0) {
                    waiting.push_front((image, b + 1));
                }
                solution
            } else {
                break;
            };
            for (a, slice) in self.from.slices(vector) {
                if self.sources.insert(&slice, |i| self.keys[0][i as usize], &mut self.sums) {
                    self.take_in((number, a), slice, &mut waiting).await?;
                }
            }
            self.report().await?;
        }
        Ok(true)
    }

    /// Applies the letters to a slice that has made Y grow. Without a trace, a shorter vector that
    /// adds the same to a span may stand for the one that did.
    async fn take_in(
        &mut self,
        (vector, row): (u32, u32),
        slice: Row<F::Element>,
        waiting: &mut VecDeque<(Row<F::Element>, u32)>,
    ) -> Result<()> {
        self.trace.iter_mut().for_each(|trace| trace.slices.push((vector, row)));
        let slice = if self.trace.is_some() { slice } else { self.sources.newest_or(slice) };
        for (variable, image) in self.apply(&slice) {
            if self.images.insert(&image, |j| self.keys[1][j as usize], &mut self.sums) {
                let steps =
                    (0..self.to.size(image[0].0)).map(|col| Step { vector, variable, row, col });
                self.trace.iter_mut().for_each(|trace| trace.steps.extend(steps.clone()));
                waiting.push_back((
                    if self.trace.is_some() { image } else { self.images.newest_or(image) },
                    0,
                ));
            }
            self.report().await?;
        }
        Ok(())
    }

    /// Once `follow` has closed it.
    pub fn subspace(&mut self) -> Result<Subspace<u64>> {
        let monitor = &self.monitor;
        let left = self.sources.with_pivots(first, monitor)?.basis(monitor)?;
        Ok(Subspace::new(left, self.images.with_pivots(last, monitor)?.annihilator(monitor)?))
    }

    /// Applies the letters to random vectors until W seems closed, and then confirms that exactly.
    /// So chance decides only how long it takes. `back` gives the letters of the other side.
    pub async fn sample(
        &mut self,
        back: impl Fn() -> &'a Letters<F>,
        random: &mut Random,
    ) -> Result<Option<Subspace<u64>>> {
        let (free_rows, bits) = (self.lu.free_rows(), self.lu.upper.field.order().ilog2());
        loop {
            let mut idle = 0;
            while idle * bits < CERTAINTY && !self.has_all_images() {
                let Some(vector) = self.random_vector(&free_rows, random) else { return Ok(None) };
                idle += 1;
                for (_, slice) in self.from.slices(vector) {
                    for (_, image) in self.apply(&slice) {
                        idle *= u32::from(!self.images.insert(&image, last, &mut self.sums));
                        self.report().await?;
                    }
                }
                self.report().await?;
            }
            let right = self.images.annihilator(&self.monitor)?;
            if self.shrinks_enough(&right, back()).await? {
                return Ok(Some(Subspace::new(self.sources.annihilator(&self.monitor)?, right)));
            }
            self.sources.truncate(0);
            self.goal = None;
        }
    }

    /// A random x for which x*M has its slices in W. `None` if there is an element of W without one.
    fn random_vector(&mut self, free_rows: &[u32], random: &mut Random) -> Option<Row<F::Element>> {
        let (lu, field, mut target) = (self.lu, &self.lu.upper.field, Row::new());
        let mut element = || field.element(random.below(field.order()));
        for b in 0..self.images.rows.iter().map(|row| self.to.size(row.column)).max().unwrap_or(0) {
            for row in self.images.rows.iter().filter(|row| b < self.to.size(row.column)) {
                let weight = element();
                self.sums.add(weight, &[(row.column, row.pivot)]);
                self.sums.add_line(weight, &row.tail);
            }
            target.extend(self.to.spread(&self.sums.finish(), b));
        }
        let solution = lu.solve(&target, &mut self.sums)?;
        let free: Row<_> = free_rows.iter().map(|row| (*row, element())).collect();
        let kernel = lu.kernel_vector(&free, &mut self.sums);
        [solution, kernel].iter().for_each(|part| self.sums.add(field.one(), part));
        Some(self.sums.finish())
    }

    /// Y is what is orthogonal to every Ai*U. If it shrinks as much as the witness allows, W is closed.
    async fn shrinks_enough(&mut self, right: &[Row<u64>], back: &Letters<F>) -> Result<bool> {
        let (lu, field) = (self.lu, &self.lu.upper.field);
        let mut bound: usize =
            self.images.rows.iter().map(|row| self.to.size(row.column) as usize).sum();
        for u in right.iter().rev() {
            if bound > lu.rank() || bound == lu.rank() && self.goal.is_some() {
                break;
            }
            let u: Row<_> = u.iter().map(|(j, x)| (*j, field.element(*x))).collect();
            for (_, image) in back.apply(&u, &mut self.long_sums) {
                if self.sources.insert(&image, last, &mut self.sums) {
                    bound += self.from.size(image[0].0) as usize;
                }
                self.report().await?;
            }
        }
        Ok(bound <= lu.rank())
    }
}

impl Trace {
    /// Notes the steps that lead from a kernel vector to the vector with this number.
    fn end_at(&mut self, number: u32, kernel: usize) {
        let step = |number: u32| Some(self.steps[(number as usize).checked_sub(kernel)?]);
        let mut word: Vec<_> =
            std::iter::successors(step(number), |last| step(last.vector)).collect();
        word.reverse();
        self.word = Some(word);
    }
}
