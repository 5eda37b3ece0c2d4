//! The sizes that are still worth trying: whole numbers that meet some linear inequalities.

use crate::error::{Error, Result};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// No size beyond this could be tried anyway, and a bound keeps the search for integers finite.
const LARGEST: i32 = 1 << 14;

/// The sum of `form[sort] * size[sort]` is at least `least`.
#[derive(Clone, PartialEq)]
pub struct Cut {
    pub form: Vec<i64>,
    pub least: i64,
}

impl Cut {
    pub fn admits(&self, sizes: &[usize]) -> bool {
        self.form.iter().zip(sizes).map(|(factor, size)| factor * *size as i64).sum::<i64>()
            >= self.least
    }
}

/// The sizes nearest to `target` that meet the cuts. With `has_unit`, the dimension 1 is 1.
pub fn nearest(cuts: &[Cut], target: &[usize], has_unit: bool) -> Result<Option<Vec<usize>>> {
    let mut target = target.to_vec();
    target[0] = if has_unit { 1 } else { target[0] };
    if cuts.iter().all(|cut| cut.admits(&target)) {
        return Ok(Some(target));
    }
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut sizes = Vec::new();
    for (sort, wanted) in target.iter().enumerate() {
        let size =
            problem.add_integer_var(0.0, (1, if has_unit && sort == 0 { 1 } else { LARGEST }));
        // Falling short costs more than exceeding, as larger matrices are more general.
        let [above, below] = [1.0, 2.0].map(|cost| problem.add_var(cost, (0.0, f64::INFINITY)));
        problem.add_constraint(
            [(size, 1.0), (above, -1.0), (below, 1.0)],
            ComparisonOp::Eq,
            *wanted as f64,
        );
        sizes.push(size);
    }
    for Cut { form, least } in cuts {
        let terms: Vec<_> =
            sizes.iter().zip(form).map(|(size, factor)| (*size, *factor as f64)).collect();
        problem.add_constraint(&terms[..], ComparisonOp::Ge, *least as f64);
    }
    let fault = || Error::Internal("the search for sizes failed".into());
    let solution = match problem.solve() {
        Err(microlp::Error::Infeasible) => return Ok(None),
        outcome => {
            outcome.ok().and_then(|outcome| outcome.into_solution().ok()).ok_or_else(fault)?
        }
    };
    let found: Vec<_> =
        sizes.iter().map(|size| solution.var_value(*size).round() as usize).collect();
    cuts.iter().all(|cut| cut.admits(&found)).then_some(Some(found)).ok_or_else(fault)
}
