//! Trades a witness for one with small entries, which people and exact arithmetic both prefer.

use crate::error::Result;
use crate::methods::best_point::Point;
use crate::tools::arithmetic::with_prime_field;
use crate::tools::pencil::{Pencil, Reduced};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::turns::finish;

/// Keeps the prime, the size and the variables that are zero. Without `random`, the candidates are
/// the witness itself modulo small numbers.
pub fn with_small_entries(
    pencil: &Pencil,
    point: &mut Point,
    mut random: Option<Random>,
    monitor: &Monitor,
) -> Result<()> {
    monitor.phase("looking for a witness with small entries");
    let (old, order) = (&point.witness, point.rank * point.witness.size);
    let largest = old.entries.iter().map(|entry| entry.unsigned_abs()).max().unwrap_or(0);
    let used: Vec<bool> = (0..pencil.variables).map(|variable| old.uses(variable)).collect();
    let tries = (200 / order.max(1)).clamp(2, 8) as u64;
    let bounds = (0..63).map(|bits| 1u64 << bits).take_while(|bound| *bound < largest);
    with_prime_field!(point.prime, |field| {
        let Some(matrix) = Reduced::new(field, pencil, monitor) else { return Ok(()) };
        for (bound, turn) in bounds.flat_map(|bound| (0..tries).map(move |turn| (bound, turn))) {
            let entry = |variable: usize, a: usize, b: usize| match &mut random {
                Some(random) if used[variable] => random.within(bound),
                Some(_) => 0,
                None => {
                    let (entry, modulus) = (old.row(variable, a)[b], (2 * bound + 1) as i64);
                    // Each turn looks at other digits of a long entry.
                    let digits = if entry.unsigned_abs() > bound { entry >> turn } else { entry };
                    (digits + bound as i64).rem_euclid(modulus) - bound as i64
                }
            };
            let witness = old.refilled(entry);
            if finish(matrix.factor(&witness.reduce(&field)))?.rank() == order {
                (point.witness, point.factors) = (witness, None);
                break;
            }
        }
        Ok(())
    })
}
