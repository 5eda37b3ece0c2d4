//! Trades a witness for one with small entries, which people and exact arithmetic both prefer.

use crate::error::Result;
use crate::methods::best_point::Point;
use crate::tools::arithmetic::with_prime_field;
use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;

/// Keeps the prime, the size and the variables that are zero.
pub fn with_small_entries(
    pencil: &Pencil,
    point: &mut Point,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<()> {
    monitor.phase("looking for a witness with small entries");
    let (old, order) = (&point.witness, point.rank * point.witness.size);
    let largest = old.entries.iter().map(|entry| entry.unsigned_abs()).max().unwrap_or(0);
    let used: Vec<bool> = (0..pencil.variables).map(|variable| old.uses(variable)).collect();
    let tries = (200 / order.max(1)).clamp(2, 8);
    let bounds = (0..).map(|bits| 1 << bits).take_while(|bound| *bound < largest);
    with_prime_field!(point.prime, |field| {
        let Some(matrix) = Reduced::new(field, pencil, monitor) else { return Ok(()) };
        for bound in bounds.flat_map(|bound| std::iter::repeat_n(bound, tries)) {
            let entry = |variable, _, _| if used[variable] { random.within(bound) } else { 0 };
            let witness = Witness::from_fn(pencil.variables, old.size, entry);
            if matrix.factor(&witness.reduce(&field))?.rank() == order {
                (point.witness, point.factors) = (witness, None);
                break;
            }
        }
        Ok(())
    })
}
