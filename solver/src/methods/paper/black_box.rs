//! The black-box rank increment of section 4: it sees T only through ranks of evaluations.

use super::hitting_set::HittingSet;
use super::increment::{cyclic, shifted};
use super::oracle::{Halt, RankOracle, Rounded};
use crate::error::Error;
use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::Witness;

/// A field below this order that is too small for the proof is given up after so many points.
const SMALL_FIELD: u64 = 1 << 32;
const POINTS_IN_A_SMALL_FIELD: usize = 64;

/// One point of the set costs width^4 operations.
const WIDEST: usize = 200;

/// A witness whose rank exceeds `rank` times its size. The caller knows that there is one,
/// because learning the opposite here would take the whole set.
///
/// The Schur complement is a sum of programs of width r*d and depths up to r*d + 1. The sets for
/// depths 1, 2, 4, ... take turns, the shallow ones ahead, as they give smaller witnesses.
pub fn increment<F: FiniteField>(
    oracle: &impl RankOracle<F>,
    Rounded { witness, rank }: &Rounded<F::Element>,
) -> Result<Witness<F::Element>, Halt> {
    let (field, width) = (oracle.field(), rank * witness.size);
    let deepest = (width + 1).next_power_of_two().ilog2() as usize;
    let (mut sets, mut tried) = (Vec::new(), 0);
    for turn in 0.. {
        if sets.len() <= deepest {
            // A program of depth 1 is a linear form, whatever the width.
            let width = if sets.is_empty() { 1 } else { width };
            if width > WIDEST {
                let reason = format!(
                    "the hitting set for width {width} is out of reach; use --method paper"
                );
                return Err(Error::TooLarge(reason).into());
            }
            let set = HittingSet::new(field, witness.entries.len(), width, sets.len());
            sets.push(set.ok_or(Halt::FieldTooSmall)?);
        } else if turn > sets[deepest].shells().saturating_add(deepest as u64) {
            break;
        }
        for (set, level) in sets.iter().zip(0..) {
            for point in set.shell(turn - level) {
                let weight = |j: usize, letter: usize| field.power(point[j], letter as u64);
                // Closed to a cycle, a shallow point also meets deep programs. The proof needs none of these.
                let closed = (turn == level).then(|| cyclic(field, witness, point.len(), weight));
                for candidate in [shifted(witness, point.len(), weight)].into_iter().chain(closed) {
                    if oracle.rank(&candidate)? > rank * candidate.size {
                        return Ok(candidate);
                    }
                }
                tried += usize::from(!set.is_complete && field.order() < SMALL_FIELD);
                if tried > POINTS_IN_A_SMALL_FIELD {
                    return Err(Halt::FieldTooSmall);
                }
            }
        }
    }
    match sets[deepest].is_complete {
        true => Err(Error::Internal("the hitting set missed a nonzero program".into()).into()),
        false => Err(Halt::FieldTooSmall),
    }
}
