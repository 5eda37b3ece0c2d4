//! Small matrices at which the two sides of a false identity differ.

use super::calculus;
use super::evaluate::{Credit, Wishes, sides, with_shapes};
use super::shaped::differs_at;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::tools::pencil::Witness;
use crate::tools::random::Random;
use crate::tools::tuning::{EXAMPLE_CREDIT, EXAMPLE_RANGES, EXAMPLE_TRIES};
use ncrank_certs::internal::calculus::{self as exact, Written};
use ncrank_certs::internal::{Declared, Number};
use ncrank_certs::{Certificate, Field};
use ncrank_formats::internal::Demand;
use serde::Serialize;
use std::fmt;

/// A counterexample is shown at the sizes that a text gives, if none is larger than this.
const LARGEST_SHOWN: usize = 12;

/// Values of the variables at which an identity fails. A matrix is a list of rows, and an entry is
/// an exact number as text, such as `-3/2`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each variable with its matrix.
    #[serde(serialize_with = "as_map")]
    pub variables: Vec<(String, Vec<Vec<String>>)>,
    /// The value of the left side.
    pub lhs: Vec<Vec<String>>,
    /// The value of the right side.
    pub rhs: Vec<Vec<String>>,
    /// For an identity with shapes, each dimension with its size.
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    pub sizes: Vec<(String, usize)>,
}

fn as_map<S: serde::Serializer>(
    pairs: &[(String, impl Serialize)],
    out: S,
) -> std::result::Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

type Point = Witness<i64>;
type Sides = [Vec<Vec<String>>; 2];

struct Search<'a> {
    certificate: &'a Certificate,
    shapes: Vec<Declared>,
    /// For each variable, whether it must be positive, or positive definite.
    is_positive: Vec<bool>,
    /// For each sort, the size that it must have.
    given: Vec<Option<usize>>,
    credit: Credit,
    random: Random,
}

/// The smallest counterexample that a short search finds, if the certificate refutes an identity.
/// `None` also where every value tried is too long to be of use.
///
/// ```
/// let identity = ncrank::read(b"x*y = y*x", &Default::default())?;
/// let certificate = ncrank::solve(identity, &Default::default())?.certificate;
/// let example = ncrank::counterexample(&certificate).expect("the identity fails");
/// assert_eq!(example.lhs.len(), 2);
/// assert_ne!(example.lhs, example.rhs);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn counterexample(certificate: &Certificate) -> Option<Counterexample> {
    let is_refuted = certificate.statement().is_identity() && certificate.rank() > 0;
    is_refuted.then(|| match certificate.is_by_steps() {
        true => at_the_witness(certificate),
        false => Search::new(certificate, &[]).run(),
    })?
}

/// The point of an evaluation is small already.
fn at_the_witness(certificate: &Certificate) -> Option<Counterexample> {
    let (credit, lower) = (Credit::new(EXAMPLE_CREDIT), &certificate.lower);
    let written = Written::new(certificate.statement().parts(), &credit).ok()?;
    let matrices = lower.witness.matrix(lower.witness.values.iter()).ok()?;
    let witness = ncrank_certs::internal::Witness {
        dimension: lower.dimension,
        sizes: lower.sizes.clone(),
        matrices,
    };
    let point = exact::Point::new(&written.table, &witness).ok()?;
    Some(Counterexample::new(certificate, &point, sides(&written, &point)?))
}

impl Counterexample {
    fn new(certificate: &Certificate, point: &exact::Point, [lhs, rhs]: Sides) -> Self {
        let parts = certificate.statement().parts();
        let text = |f: &exact::Dense| {
            f.iter().map(|row| row.iter().map(Number::to_string).collect()).collect()
        };
        let variables =
            parts.variables.iter().cloned().zip(point.matrices.iter().map(text)).collect();
        let sorts = parts.shapes.iter().flat_map(|shapes| shapes.sorts.iter().cloned());
        Self { variables, lhs, rhs, sizes: sorts.zip(point.sizes[1..].iter().copied()).collect() }
    }
}

fn exactly(point: &Point) -> exact::Point {
    let matrix = |x| {
        point
            .rows(x)
            .map(|row| row.iter().map(|entry| Number::Small(*entry, 1)).collect())
            .collect()
    };
    exact::Point {
        sizes: point.sizes.clone(),
        matrices: (0..point.variables()).map(matrix).collect(),
    }
}

/// As `demanded`, where the evidence is an evaluation.
fn demanded_by_steps(
    certificate: &Certificate,
    demands: &[Demand],
    options: &Options,
) -> Result<(Option<Counterexample>, Option<String>)> {
    let (statement, monitor) =
        (certificate.statement(), crate::questions::start(certificate.statement(), options)?);
    let mut wishes = Wishes::new(statement, demands);
    let mut found = calculus::decide(statement, &wishes, true, options, &monitor).map_err(|error| match error {
        Error::Undecided(_) => Error::Undecided("it fails in general, but no counterexample was found that has the given sizes and is positive where the text says so".into()),
        other => other,
    })?;
    let is_large = wishes.sizes.iter().flatten().any(|size| *size > LARGEST_SHOWN);
    if is_large {
        wishes.sizes.fill(None);
        found = calculus::decide(statement, &wishes, true, options, &monitor)?;
    }
    Ok((
        at_the_witness(&found),
        is_large
            .then(|| "it fails for the given sizes too; a smaller counterexample is shown".into()),
    ))
}

/// A counterexample that meets the demands of a text, and a warning if it is not as large.
pub fn demanded(
    certificate: &Certificate,
    demands: &[Demand],
    options: &Options,
) -> Result<(Option<Counterexample>, Option<String>)> {
    if certificate.is_by_steps() {
        return demanded_by_steps(certificate, demands, options);
    }
    let mut search = Search::new(certificate, demands);
    let shapes = certificate.statement().parts().shapes.as_ref();
    let name = |sort| shapes.map_or("n", |shapes| shapes.name(sort));
    let named = (0..)
        .zip(&search.given)
        .filter_map(|(sort, size)| Some(format!("{} = {}", name(sort), (*size)?)));
    let (named, sizes) =
        (named.collect::<Vec<_>>().join(", "), search.with_given_sizes(&certificate.sizes()));
    if !named.is_empty() && !differs_at(certificate.statement(), &sizes, options)? {
        return Err(Error::Undecided(format!(
            "it fails at some sizes, but no counterexample was found for {named}, and a proof must serve all sizes"
        )));
    }
    let is_large = search.given.iter().flatten().any(|size| *size > LARGEST_SHOWN);
    let found = (!is_large).then(|| search.run()).flatten();
    if found.is_some() || named.is_empty() {
        return Ok((found, None));
    }
    search.given.fill(None);
    Ok((search.run(), Some(format!("it fails for {named} too; a smaller counterexample is shown"))))
}

impl<'a> Search<'a> {
    fn new(certificate: &'a Certificate, demands: &[Demand]) -> Self {
        let statement = certificate.statement();
        let (parts, random) = (statement.parts(), Random::new(0, &statement.digest()));
        let square = vec![Declared::SQUARE; parts.variables.len()];
        let shapes = parts.shapes.as_ref().map_or(square, |shapes| shapes.variables.clone());
        let Wishes { is_positive, sizes: given } = Wishes::new(statement, demands);
        Self { certificate, shapes, is_positive, given, credit: Credit::new(0), random }
    }

    fn with_given_sizes(&self, sizes: &[usize]) -> Vec<usize> {
        sizes.iter().zip(&self.given).map(|(size, given)| given.unwrap_or(*size)).collect()
    }

    fn run(&mut self) -> Option<Counterexample> {
        let (statement, witness) = (self.certificate.statement(), self.witness()?);
        let known = self.with_given_sizes(&witness.sizes);
        let sizes = self.smallest_sizes(&known);
        let found = self.with_small_entries(&sizes).or_else(|| self.with_small_entries(&known));
        self.credit.set(EXAMPLE_CREDIT);
        let is_fit = known == witness.sizes && !self.is_positive.contains(&true);
        let (mut point, mut sides) = found.or_else(|| {
            Some((witness.clone(), self.sides(&witness, statement.field()).filter(|_| is_fit)?))
        })?;
        self.add_zeros(&mut point, &mut sides);

        Some(Counterexample::new(self.certificate, &exactly(&point), sides))
    }

    /// The two sides, if they are defined and differ.
    fn sides(&self, point: &Point, field: Field) -> Option<Sides> {
        let parts = with_shapes(self.certificate.statement(), field);
        sides(&Written::new(&parts, &self.credit).ok()?, &exactly(point))
    }

    fn draw(&mut self, sizes: &[usize], (low, high): (i64, i64)) -> Option<Point> {
        let zero = Point::zero(self.shapes.iter().copied(), sizes, 1).ok()?;
        let point = zero
            .map(|_| low + self.random.below((high - low + 1) as u64) as i64)
            .faithful(&self.shapes);
        // A dominant diagonal makes a symmetric matrix positive definite.
        Some(point.refilled(|x, a, b| match (self.is_positive[x], self.shapes[x].symmetric) {
            (true, false) => 1 + point.row(x, a)[b].abs(),
            (true, true) if a == b => {
                1 + point.row(x, a).iter().map(|entry| entry.abs()).sum::<i64>()
            }
            _ => point.row(x, a)[b],
        }))
    }

    /// The certificate's own point, if it is well formed and its entries fit.
    fn witness(&self) -> Option<Point> {
        let (lower, sizes) = (&self.certificate.lower, self.certificate.sizes());
        let is_sized =
            |x: &Declared| [x.rows, x.cols].iter().all(|t| sizes.get(*t as usize) > Some(&0));
        let stacked = lower
            .witness
            .matrix(lower.witness.values.iter())
            .ok()
            .filter(|_| self.shapes.iter().all(is_sized))?;
        let (mut rows, mut point) =
            (0..stacked.height(), Point::zero(self.shapes.iter().copied(), &sizes, 1).ok()?);
        for x in 0..self.shapes.len() {
            let width = point.width(x);
            for row in point.matrix_mut(x).chunks_mut(width) {
                for (b, entry) in stacked.entries(rows.next()?) {
                    *row.get_mut(b)? = entry.parts().0.try_into().ok()?;
                }
            }
        }
        Some(point)
    }

    /// Whether the sides differ at a random point of these sizes. Over Q, a large prime makes it cheap.
    fn differ_at(&mut self, sizes: &[usize]) -> bool {
        let own = self.certificate.statement().field();
        let field = if own == Field::Q { "2147483647".parse().expect("it is prime") } else { own };
        let prime = field.prime().unwrap_or_default();
        (0..if prime < 1000 { EXAMPLE_TRIES } else { 1 }).any(|_| {
            let point = self.draw(sizes, (0, prime as i64 - 1));
            self.credit.get() > 0 && point.is_some_and(|point| self.sides(&point, field).is_some())
        })
    }

    /// First one size after another is lowered. Then all sizes with a smaller sum are tried in order.
    fn smallest_sizes(&mut self, known: &[usize]) -> Vec<usize> {
        self.credit.set(EXAMPLE_CREDIT);
        let mut best = known.to_vec();
        let lowered = |sizes: &[usize], sort| -> Vec<_> {
            (0..sizes.len()).map(|k| sizes[k] - usize::from(k == sort)).collect()
        };
        while let Some(sort) = (1..best.len()).find(|sort| {
            best[*sort] > 1 && self.given[*sort].is_none() && self.differ_at(&lowered(&best, *sort))
        }) {
            best[sort] -= 1;
        }
        // Raising no sort before the last one raised reaches each list of sizes once.
        let mut queue =
            std::collections::VecDeque::from([(self.with_given_sizes(&vec![1; best.len()]), 1)]);
        while let Some((sizes, first)) = queue.pop_front().filter(|next| {
            self.credit.get() > 0 && next.0.iter().sum::<usize>() < best.iter().sum()
        }) {
            if self.differ_at(&sizes) {
                return sizes;
            }
            self.credit.set(self.credit.get().saturating_sub(10 * sizes.len().pow(2) as u64));
            let raised = |sort| {
                ((0..sizes.len()).map(|k| sizes[k] + usize::from(k == sort)).collect(), sort)
            };
            queue.extend(
                (first..sizes.len()).filter(|sort| self.given[*sort].is_none()).map(raised),
            );
        }
        best
    }

    fn with_small_entries(&mut self, sizes: &[usize]) -> Option<(Point, Sides)> {
        let field = self.certificate.statement().field();
        EXAMPLE_RANGES.into_iter().find_map(|range| {
            self.credit.set(EXAMPLE_CREDIT / EXAMPLE_RANGES.len() as u64);
            (0..EXAMPLE_TRIES).find_map(|_| {
                let point = (self.credit.get() > 0).then(|| self.draw(sizes, range))??;
                self.sides(&point, field).map(|sides| (point, sides))
            })
        })
    }

    /// Zeros make the check by hand shorter.
    fn add_zeros(&self, point: &mut Point, sides: &mut Sides) {
        for (x, shape) in self.shapes.iter().enumerate() {
            let width = point.width(x);
            for (a, b) in (0..point.matrix(x).len()).map(|at| (at / width, at % width)) {
                let must_stay = self.is_positive[x] && (a == b || !shape.symmetric);
                if self.credit.get() == 0
                    || point.row(x, a)[b] == 0
                    || must_stay
                    || shape.symmetric && b < a
                {
                    continue;
                }
                let mut sparser = point.clone();
                sparser.matrix_mut(x)[a * width + b] = 0;
                let sparser = sparser.faithful(&self.shapes);
                if let Some(values) = self.sides(&sparser, self.certificate.statement().field()) {
                    (*point, *sides) = (sparser, values);
                }
            }
        }
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |matrix: &[Vec<String>]| match matrix {
            [only] if only.len() == 1 => only[0].clone(),
            rows => format!(
                "[[{}]]",
                rows.iter().map(|row| row.join(", ")).collect::<Vec<_>>().join("], [")
            ),
        };
        if !self.sizes.is_empty() {
            let sizes: Vec<_> =
                self.sizes.iter().map(|(name, size)| format!("{name} = {size}")).collect();
            writeln!(out, "  sizes: {}", sizes.join(", "))?;
        }
        for (name, matrix) in &self.variables {
            writeln!(out, "  {name} = {}", text(matrix))?;
        }
        writeln!(out, "  left side  = {}", text(&self.lhs))?;
        writeln!(out, "  right side = {}", text(&self.rhs))
    }
}
