//! What the searches for a point need of the kernel's exact evaluation.

use ncrank_certs::internal::calculus::{Dense, Point, Values, Written};
use ncrank_certs::internal::{Declared, Host, Number, Parts, Shapes, Work, price};
use ncrank_certs::{Error as Rejection, Field, Statement};
use ncrank_formats::internal::Demand;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Longer values are of no use to a reader.
const LONGEST_WORDS: u64 = 128;

/// What evaluations may still cost, in the checker's steps.
pub struct Credit(AtomicU64);

impl Credit {
    pub fn new(steps: u64) -> Self {
        Self(steps.into())
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn set(&self, steps: u64) {
        self.0.store(steps, Relaxed);
    }
}

impl Host for Credit {
    fn allow(&self, work: Work) -> Result<(), Rejection> {
        let steps = match work {
            Work::Terms(_, x) if x.long_words() > LONGEST_WORDS => {
                return Err(Rejection::OverLimit("a number is too long".into()));
            }
            Work::Operation(x, y) => price::operation(x, y),
            Work::Entries(height, width) => {
                (height as u64).saturating_mul(width as u64).saturating_mul(price::LINE)
            }
            Work::Formula(node) => (node.operands() as u64 + 1) * price::OPERAND,
            Work::Gcd(..) => price::INVERSE,
            _ => 0,
        };
        self.set(self.get().saturating_sub(steps));
        if self.get() > 0 {
            Ok(())
        } else {
            Err(Rejection::OverLimit("the identity is too long when it is written out".into()))
        }
    }
}

/// What a text asks of a counterexample.
pub struct Wishes {
    /// For each variable, whether it must be positive, or positive definite.
    pub is_positive: Vec<bool>,
    /// For each sort, the size that it must have.
    pub sizes: Vec<Option<usize>>,
}

impl Wishes {
    pub fn new(statement: &Statement, demands: &[Demand]) -> Self {
        let shapes = with_shapes(statement, Field::Q).shapes.unwrap_or_default();
        let (mut is_positive, mut sizes) =
            (vec![false; shapes.variables.len()], vec![None; shapes.sorts.len() + 1]);
        for demand in demands {
            if let Ok(x) = statement.variables().binary_search(&demand.name) {
                let Declared { rows, cols, .. } = shapes.variables[x];
                is_positive[x] = demand.is_positive;
                [sizes[rows as usize], sizes[cols as usize]] = demand.sizes;
            }
        }
        Self { is_positive, sizes }
    }
}

/// An identity over a field, in which one of format 1 has square variables of one sort.
pub fn with_shapes(statement: &Statement, field: Field) -> Parts {
    let mut parts = Parts { field, ..statement.parts().clone() };
    let variables = vec![Declared::SQUARE; parts.variables.len()];
    parts.shapes.get_or_insert_with(|| {
        Box::new(Shapes { sorts: vec!["n".into()], variables, ..Shapes::default() })
    });
    parts
}

/// The entries of the two sides as text, if they are defined and differ.
pub fn sides(written: &Written, point: &Point) -> Option<[Vec<Vec<String>>; 2]> {
    let values =
        Values::new(written, point).ok().filter(|values| !values.are_zero(written.identity))?;
    let entry = |e: usize, i: usize, j: usize| {
        let plain = &values.plain[e][i][j];
        let logarithms =
            values.logarithmic.iter().filter_map(|(base, values): &(_, Vec<Dense>)| {
                let c = values[e][i][j].plus(&plain.negative());
                (c != Number::ZERO).then(|| {
                    ncrank_certs::internal::scaled_text(&c, &format!("log({base})"), Field::Q)
                })
            });
        let terms: Vec<_> = (*plain != Number::ZERO)
            .then(|| plain.to_string())
            .into_iter()
            .chain(logarithms)
            .collect();
        if terms.is_empty() { "0".into() } else { terms.join(" + ").replace(" + -", " - ") }
    };
    let text = |e: usize| {
        values.plain[e]
            .iter()
            .enumerate()
            .map(|(i, row)| (0..row.len()).map(|j| entry(e, i, j)).collect())
            .collect()
    };
    let sides = written.table.get(written.identity).ok()?.1;
    Some([text(sides[0]), text(sides[1])])
}
