//! Blow-up control: Lemma 21.

use super::division_algebra::Curve;
use super::oracle::{Halt, RankOracle, Rounded};
use super::rounding::round;
use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::Witness;

/// Below size r + 2 no value need work, so only the values up to this one are tried.
const LAST_OPTIONAL_VALUE: u64 = 3;

/// A witness of the same rank r or more, and of size at most r + 1.
pub fn shrink<F: FiniteField>(
    oracle: &impl RankOracle<F>,
    mut current: Rounded<F::Element>,
) -> Result<Rounded<F::Element>, Halt> {
    while current.witness.size > 1 {
        let is_needed = current.witness.size > current.rank + 1;
        let last_value = if is_needed { u64::MAX } else { LAST_OPTIONAL_VALUE };
        let corner = good_corner(oracle, &current, last_value)?.ok_or(Halt::FieldTooSmall);
        match corner.and_then(|corner| round(oracle, corner)) {
            Ok(smaller) => current = smaller,
            Err(Halt::FieldTooSmall) if !is_needed => break,
            Err(halt) => return Err(halt),
        }
    }
    Ok(current)
}

/// A witness of size l - 1 and rank above (r - 1)(l - 1), which rounds up to r.
///
/// The paper cuts the witness itself, which need not work. But over the division algebra some
/// r x r block submatrix is invertible. Cutting removes 2r of its lines, so for all but a few v
/// the corner of q(v) has rank at least r*l - 2r, and that is enough when l > r + 1.
fn good_corner<F: FiniteField>(
    oracle: &impl RankOracle<F>,
    Rounded { witness, rank }: &Rounded<F::Element>,
    last_value: u64,
) -> Result<Option<Witness<F::Element>>, Halt> {
    let field = oracle.field();
    let is_good =
        |corner: &Witness<_>| oracle.rank(corner).map(|k| k + corner.size > rank * corner.size);
    if is_good(&witness.corner())? {
        return Ok(Some(witness.corner()));
    }
    let curve = Curve::through(field, witness)?;
    for v in 2..=last_value.min(field.order() - 1) {
        let corner = curve.at(field.element(v)).corner();
        if is_good(&corner)? {
            return Ok(Some(corner));
        }
    }
    Ok(None)
}
