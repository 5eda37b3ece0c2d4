//! The constructive regularity lemma: Lemma 13.

use super::division_algebra::Curve;
use super::oracle::{Halt, RankOracle, Rounded};
use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::Witness;

/// A witness of the same size whose rank is a multiple of that size, and no lower than before.
///
/// Over a division algebra the rank of T(q(v)) is such a multiple, and no value of v gives more.
/// A nonzero minor has few roots, so few values give less.
pub fn round<F: FiniteField>(
    oracle: &impl RankOracle<F>,
    witness: Witness<F::Element>,
) -> Result<Rounded<F::Element>, Halt> {
    let (field, size) = (oracle.field(), witness.size);
    let mut highest = oracle.rank(&witness)?;
    if highest % size == 0 {
        return Ok(Rounded { witness, rank: highest / size });
    }
    let curve = Curve::through(field, &witness)?;
    for v in 2..field.order() {
        let witness = curve.at(field.element(v));
        let rank = oracle.rank(&witness)?;
        if rank >= highest && rank % size == 0 {
            return Ok(Rounded { witness, rank: rank / size });
        }
        highest = highest.max(rank);
    }
    Err(Halt::FieldTooSmall)
}
