//! Small matrices at which the two sides of a false identity differ.

use super::evaluate::{Matrix, evaluate};
use crate::tools::pencil::Witness;
use crate::tools::random::Random;
use ncrank_certs::Certificate;
use ncrank_certs::internal::Number;
use serde::Serialize;
use std::{cell::Cell, fmt};

/// About so many multiplications go into each size and range of entries.
const EFFORT: usize = 1_000_000;
/// For long fractions, in squared words: about a second in all.
const CREDIT: usize = 5_000_000;
/// The ranges of entries, in the order in which they are tried.
const RANGES: [(i64, i64); 5] = [(0, 1), (-1, 1), (-2, 2), (-5, 5), (-99, 99)];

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
}

fn as_map<S: serde::Serializer>(
    pairs: &[(String, Vec<Vec<String>>)],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(name, matrix)| (name, matrix)))
}

/// The smallest counterexample that a short search finds, if the certificate refutes an identity.
/// `None` also where every value tried has over a thousand digits.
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
    let statement = certificate.statement();
    if !statement.is_identity() || certificate.rank() == 0 {
        return None;
    }
    let (nodes, names) = (&statement.parts().formulas[0].nodes, statement.variables());
    let credit = Cell::new(CREDIT);
    let sides = |point: &Witness<i64>| {
        evaluate(nodes, point, statement.field(), &credit).filter(|s| s[0] != s[1])
    };
    let tries = |size: usize| (EFFORT / (nodes.len() * size.pow(3))).clamp(2, 300);
    let mut random = Random::new(0, &statement.digest());
    let attempts = (1..=certificate.dimension())
        .flat_map(|size| RANGES.map(|range| (size, range)))
        .flat_map(|(size, range)| std::iter::repeat_n((size, range), tries(size)));
    let candidates = attempts.map(|(size, (low, high))| {
        Witness::from_fn(names.len(), size, |_, _, _| {
            low + random.below((high - low + 1) as u64) as i64
        })
    });
    let witness = Witness::of(certificate).into_iter().inspect(|_| credit.set(CREDIT));
    let (mut values, mut point) =
        candidates.chain(witness).find_map(|point| Some((sides(&point)?, point)))?;

    // Zeros make the check by hand shorter.
    for index in (0..point.entries.len()).take(tries(point.size)) {
        let entry = std::mem::take(&mut point.entries[index]);
        match (entry != 0).then(|| sides(&point)).flatten() {
            Some(new_values) => values = new_values,
            None => point.entries[index] = entry,
        }
    }
    let text = |matrix: &Matrix| {
        matrix.iter().map(|row| row.iter().map(Number::to_string).collect()).collect()
    };
    let entries =
        |i| point.matrix(i).chunks(point.size).map(|row| row.iter().map(i64::to_string).collect());
    let variables =
        names.iter().enumerate().map(|(i, name)| (name.clone(), entries(i).collect())).collect();
    Some(Counterexample { variables, lhs: text(&values[0]), rhs: text(&values[1]) })
}

impl fmt::Display for Counterexample {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |matrix: &[Vec<String>]| match matrix {
            [only] => only[0].clone(),
            rows => format!(
                "[[{}]]",
                rows.iter().map(|row| row.join(", ")).collect::<Vec<_>>().join("], [")
            ),
        };
        for (name, matrix) in &self.variables {
            writeln!(out, "  {name} = {}", text(matrix))?;
        }
        writeln!(out, "  left side  = {}", text(&self.lhs))?;
        writeln!(out, "  right side = {}", text(&self.rhs))
    }
}
