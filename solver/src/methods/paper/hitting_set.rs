//! The Forbes-Shpilka hitting set for noncommutative branching programs. It depends on the sizes
//! alone. `docs/algorithm.md` has the proof.
//!
//! A point is a list y_1, ..., y_D. It sends letter i to the matrix with y_j^i above the diagonal.

use crate::tools::arithmetic::FiniteField;
use std::collections::HashSet;

/// The search for an element of large order takes the square root of this in time and memory.
const LARGEST_ORDER_SOUGHT: u64 = 1 << 40;

pub struct HittingSet<F: FiniteField> {
    field: F,
    levels: usize,
    /// It exceeds the degree of every product of factors along a curve.
    degree_bound: u64,
    /// How many values the last parameter takes, and then each level's alpha.
    ranges: Vec<u64>,
    omega: F::Element,
    /// For the nodes 0, 1, ..., w^2 - 1, the inverse of the product of its distances to the others.
    weights: Vec<F::Element>,
    /// Whether the field is large enough for the proof. If not, the grid is cut to the field.
    pub is_complete: bool,
}

impl<F: FiniteField> HittingSet<F> {
    /// For programs of depth 2^levels. `None` if the field has no `width^2` nodes.
    pub fn new(field: &F, letters: usize, width: usize, levels: usize) -> Option<Self> {
        let (nodes, depth) = ((width * width) as u64, 1 << levels);
        let degree_bound = nodes.saturating_mul(letters as u64).saturating_mul(depth);
        let merged_degree = degree_bound.saturating_mul(degree_bound);
        let alphas = merged_degree.saturating_mul(depth * nodes);
        if field.order() <= nodes {
            return None;
        }
        let mut ranges = vec![alphas.min(field.order()); levels + 1];
        ranges[0] = degree_bound.min(field.order());
        let omega =
            element_of_order(field, merged_degree.min(LARGEST_ORDER_SOUGHT).min(field.order() - 1));
        let distance = |k, j| field.subtract(field.element(k), field.element(j));
        let weight = |k| {
            let others = (0..nodes).filter(|j| *j != k);
            field.invert(
                others.fold(field.one(), |product, j| field.multiply(product, distance(k, j))),
            )
        };
        let weights = if levels == 0 { Vec::new() } else { (0..nodes).map(weight).collect() };
        let is_complete = alphas <= field.order() && merged_degree <= LARGEST_ORDER_SOUGHT;
        Some(Self {
            field: field.clone(),
            levels,
            degree_bound,
            ranges,
            omega,
            weights,
            is_complete,
        })
    }

    /// The number of shells. The set is their union.
    pub fn shells(&self) -> u64 {
        self.ranges.iter().copied().max().unwrap_or(0)
    }

    /// The points whose largest grid coordinate is `radius`. Going by shells, no coordinate
    /// stays for long at a bad value.
    pub fn shell(&self, radius: u64) -> impl Iterator<Item = Vec<F::Element>> {
        let next = move |digits: &Vec<u64>| {
            let last = |place: usize| radius.min(self.ranges[place] - 1);
            let place = (0..digits.len()).find(|place| digits[*place] < last(*place))?;
            Some([&vec![0; place][..], &[digits[place] + 1], &digits[place + 1..]].concat())
        };
        let cube = std::iter::successors(Some(vec![0; self.levels + 1]), next);
        cube.filter(move |digits| digits.contains(&radius)).map(|digits| self.point(&digits))
    }

    /// Each level passes one curve through w^2 points (G(x), G(x^degree_bound)) of the curve G
    /// before it, at x = omega^k * alpha.
    pub fn point(&self, digits: &[u64]) -> Vec<F::Element> {
        let field = &self.field;
        // Any distinct values serve. These start beyond 0, 1 and the nodes, which hit less.
        let value =
            |digit: u64| field.element((digit + self.weights.len() as u64 + 2) % field.order());
        let mut through: Option<Vec<Vec<F::Element>>> = None;
        for alpha in &digits[1..] {
            let both_halves = |x| {
                let halves = [x, field.power(x, self.degree_bound)];
                halves.map(|x| self.curve(through.as_deref(), x)).concat()
            };
            let xs = std::iter::successors(Some(value(*alpha)), |x| {
                Some(field.multiply(*x, self.omega))
            });
            through = Some(xs.take(self.weights.len()).map(both_halves).collect());
        }
        self.curve(through.as_deref(), value(digits[0]))
    }

    /// Lagrange's curve through the given points at the nodes, or at the start the line y = t.
    fn curve(&self, through: Option<&[Vec<F::Element>]>, t: F::Element) -> Vec<F::Element> {
        let (field, Some(points)) = (&self.field, through) else { return vec![t] };
        let distance = |node: usize| field.subtract(t, field.element(node as u64));
        let mut after = vec![field.one(); points.len()];
        (1..points.len()).rev().for_each(|k| after[k - 1] = field.multiply(after[k], distance(k)));
        let (mut before, mut sum) = (field.one(), vec![field.zero(); points[0].len()]);
        for (k, point) in points.iter().enumerate() {
            let basis = field.multiply(field.multiply(before, after[k]), self.weights[k]);
            field.subtract_multiple(&mut sum, field.negate(basis), point);
            before = field.multiply(before, distance(k));
        }
        sum
    }
}

/// The first element whose multiplicative order is at least `least`, by baby and giant steps.
fn element_of_order<F: FiniteField>(field: &F, least: u64) -> F::Element {
    let stride = least.isqrt() + 1;
    let powers =
        |base| std::iter::successors(Some(field.one()), move |x| Some(field.multiply(*x, base)));
    let has_large_order = |omega: &F::Element| {
        let babies: HashSet<u64> = powers(*omega).take(stride as usize).map(Into::into).collect();
        // Giant step i equals a baby step exactly when the order divides one of the exponents
        // in its stretch. The last stretch is cut short, so it is walked instead.
        let whole = (least - 1) / stride;
        let giants = powers(field.power(*omega, stride)).skip(1).take(whole as usize);
        let mut rest = (whole * stride + 1..least).map(|exponent| field.power(*omega, exponent));
        !giants.map(Into::into).any(|giant| babies.contains(&giant))
            && rest.all(|x| x != field.one())
    };
    let mut candidates = (1..field.order()).map(|number| field.element(number));
    candidates.find(has_large_order).expect("a finite field has a generator")
}
