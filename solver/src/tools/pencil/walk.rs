//! One route of `closure`, in small steps.

use super::closure::Route;
use super::{Reduced, Slots, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Accumulator, Echelon, Line, Lu, Row};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use std::collections::VecDeque;

/// Random steps end when those without news would come by chance less than once in 2 to this.
const CERTAINTY: u32 = 12;
/// The work of one turn.
const TURN: u64 = 20_000;

/// The matrices A1, A2, ... side by side, without their zero columns.
pub struct Letters<F: FiniteField> {
    rows: Vec<Line<F::Element>>,
    width: usize,
    /// For each column here, its variable and its column in T.
    keys: Vec<(u32, u32)>,
    /// The rows of A0, which the closure does not need, but the way back from U to Y does.
    constant: Vec<Line<F::Element>>,
}

impl<F: FiniteField> Letters<F> {
    pub fn new(matrix: &Reduced<F>, transposed: bool) -> Self {
        let pencil = matrix.pencil;
        let (height, width) =
            if transposed { (pencil.cols, pencil.rows) } else { (pencil.rows, pencil.cols) };
        let Slots { of_term: slots, keys } =
            if transposed { pencil.row_slots() } else { pencil.slots() };
        let (mut rows, mut constant) = (vec![Row::new(); height], vec![Row::new(); height]);
        for i in 0..pencil.rows {
            for term in pencil.row(i) {
                let (j, coefficient) = (pencil.col(term), matrix.coefficients[term]);
                let (row, col) = if transposed { (j as usize, i as u32) } else { (i, j) };
                match pencil.variable(term) {
                    _ if coefficient == matrix.field.zero() => {}
                    0 => constant[row].push((col, coefficient)),
                    _ => rows[row].push((slots[term], coefficient)),
                }
            }
        }
        let lines = |rows: Vec<Row<_>>| rows.into_iter().map(Line::new).collect();
        Self { rows: lines(rows), width, keys: keys.to_vec(), constant: lines(constant) }
    }

    /// `vector * A0`.
    pub fn constant(
        &self,
        vector: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Row<F::Element> {
        sums.product(vector, &self.constant)
    }

    /// Each `vector * Ai` that is not zero, the last first.
    pub fn apply(
        &self,
        vector: &[(u32, F::Element)],
        sums: &mut Accumulator<F>,
    ) -> Vec<Row<F::Element>> {
        let key = |entry: &(u32, _)| self.keys[entry.0 as usize];
        let image =
            |product: &[(u32, _)]| product.iter().map(|entry| (key(entry).1, entry.1)).collect();
        sums.product(vector, &self.rows)
            .chunk_by(|a, b| key(a).0 == key(b).0)
            .rev()
            .map(image)
            .collect()
    }
}

/// With its pivots last, a span has an annihilator in echelon form.
fn last(length: usize) -> usize {
    length - 1
}

pub enum State {
    Open,
    Closed,
    /// An image has left the row space of T(p).
    Escaped,
}

pub struct Walk<'a, F: FiniteField> {
    letters: &'a Letters<F>,
    lu: &'a Lu<F>,
    d: u32,
    free_rows: Vec<u32>,
    sums: Accumulator<F>,
    /// W.
    images: Echelon<F>,
    /// Y on the plain route. At random, the annihilator of Y.
    sources: Echelon<F>,
    /// Products that are yet to be added to a span. One vector can have so many that they take turns too.
    pending: Vec<Row<F::Element>>,
    /// The images that are yet to be solved for, each with a column of the block.
    waiting: VecDeque<(Row<F::Element>, u32)>,
    /// How many random steps in a row have brought nothing.
    idle: u32,
    /// Once W seems closed, the vectors of U that are yet to be applied.
    right: Option<Vec<Row<u64>>>,
}

impl<'a, F: FiniteField> Walk<'a, F> {
    pub fn new(letters: &'a Letters<F>, lu: &'a Lu<F>, d: usize) -> Self {
        let (field, height) = (&lu.upper.field, letters.rows.len());
        Self {
            letters,
            lu,
            d: d as u32,
            free_rows: lu.free_rows(),
            sums: Accumulator::new(field, letters.keys.len().max(d * height.max(letters.width))),
            images: Echelon::new(field, letters.width),
            sources: Echelon::new(field, height),
            waiting: VecDeque::new(),
            pending: Vec::new(),
            idle: 0,
            right: None,
        }
    }

    /// The dimension of W so far.
    pub fn reached(&self) -> usize {
        self.images.rank()
    }

    /// Returns the work done too. `back` gives the letters of the other side.
    pub fn turn(
        &mut self,
        at_random: bool,
        back: impl Fn() -> &'a Letters<F>,
        monitor: &Monitor,
        random: &mut Random,
    ) -> Result<(State, u64)> {
        let mut state = State::Open;
        while matches!(state, State::Open) && self.sums.work() < TURN {
            state = match at_random {
                _ if !self.pending.is_empty() => self.take_in(!at_random),
                true if self.right.is_some() => self.step_back(back()),
                true => self.random_step(monitor, random)?,
                false => self.plain_step(),
            };
        }
        Ok((state, self.sums.take_work()))
    }

    /// Once it is closed.
    pub fn subspace(&mut self, route: Route, monitor: &Monitor) -> Result<Subspace<u64>> {
        let left = if route.at_random {
            self.sources.annihilator(monitor)?
        } else {
            self.sources.basis(monitor)?
        };
        let subspace = Subspace { left, right: self.images.annihilator(monitor)? };
        Ok(if route.from_right { subspace.transposed() } else { subspace })
    }

    fn slices(&self, vector: Row<F::Element>) -> Vec<Row<F::Element>> {
        if self.d == 1 {
            return vec![vector];
        }
        let mut slices = vec![Row::new(); self.d as usize];
        vector
            .into_iter()
            .for_each(|(row, x)| slices[(row % self.d) as usize].push((row / self.d, x)));
        slices
    }

    fn take_in(&mut self, is_followed: bool) -> State {
        let image = self.pending.pop().expect("one is pending");
        if self.right.is_some() {
            self.sources.insert(&image, last, &mut self.sums);
        } else if self.images.insert(&image, last, &mut self.sums) {
            self.idle = 0;
            self.waiting.extend(is_followed.then(|| (self.images.newest_or(&image), 0)));
        }
        State::Open
    }

    fn plain_step(&mut self) -> State {
        let (lu, d) = (self.lu, self.d);
        let vector = if let Some((image, b)) = self.waiting.pop_front() {
            let target: Row<_> = image.iter().map(|(j, x)| (j * d + b, *x)).collect();
            if b + 1 < d {
                self.waiting.push_front((image, b + 1));
            }
            let Some(solution) = lu.solve(&target, &mut self.sums) else { return State::Escaped };
            solution
        } else if let Some(row) = self.free_rows.pop() {
            lu.kernel_vector(&[(row, lu.upper.field.one())], &mut self.sums)
        } else {
            return State::Closed;
        };
        for slice in self.slices(vector) {
            if self.sources.insert(&slice, |_| 0, &mut self.sums) {
                self.pending
                    .extend(self.letters.apply(&self.sources.newest_or(&slice), &mut self.sums));
            }
        }
        State::Open
    }

    /// Applies the letters to a random vector of Y.
    fn random_step(&mut self, monitor: &Monitor, random: &mut Random) -> Result<State> {
        let (lu, d, field) = (self.lu, self.d, &self.lu.upper.field);
        if self.idle * field.order().ilog2() >= CERTAINTY {
            self.right = Some(self.images.annihilator(monitor)?);
            return Ok(State::Open);
        }
        let mut element = || field.element(random.below(field.order()));
        let mut target = Row::new();
        for b in 0..d {
            self.images.add_combination(&mut element, &mut self.sums);
            target.extend(self.sums.finish().into_iter().map(|(j, x)| (j * d + b, x)));
        }
        let Some(solution) = lu.solve(&target, &mut self.sums) else { return Ok(State::Escaped) };
        let free: Row<_> = self.free_rows.iter().map(|row| (*row, element())).collect();
        let kernel = lu.kernel_vector(&free, &mut self.sums);
        [solution, kernel].iter().for_each(|part| self.sums.add(field.one(), part));
        let vector = self.sums.finish();
        for slice in self.slices(vector) {
            self.pending.extend(self.letters.apply(&slice, &mut self.sums));
        }
        self.idle += 1;
        Ok(State::Open)
    }

    /// Y is what is orthogonal to every Ai*U. If that shrinks as much as the witness allows, W is closed.
    fn step_back(&mut self, back: &Letters<F>) -> State {
        let field = &self.lu.upper.field;
        let is_too_large =
            (self.images.rank() + self.sources.rank()) * self.d as usize > self.lu.rank();
        if is_too_large {
            (self.right, self.idle) = (None, 0);
            self.sources.truncate(0);
            return State::Open;
        }
        let Some(u) = self.right.as_mut().and_then(Vec::pop) else { return State::Closed };
        let u: Row<_> = u.into_iter().map(|(j, x)| (j, field.element(x))).collect();
        self.sums.reserve(back.keys.len());
        self.pending = back.apply(&u, &mut self.sums);
        self.pending.push(back.constant(&u, &mut self.sums));
        State::Open
    }
}
