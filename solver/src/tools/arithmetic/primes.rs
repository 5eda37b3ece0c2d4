//! Where the primes come from.

use crate::tools::random::Random;
use ncrank_certs::internal::is_prime;

/// The primes that lift a subspace to Q lie just below this. They give the most bits for their cost.
pub const LIFTING: u64 = 1 << 31;
/// Below this lie the primes for when nothing may be left to chance.
pub const LONGEST: u64 = 1 << 62;

/// The primes above `start`, in order.
pub fn ascending(start: u64) -> impl Iterator<Item = u64> {
    (start..1 << 63).filter(|candidate| is_prime(*candidate))
}

/// A prime in the top quarter below `end`. No input can be built to defeat it, because the
/// input's digest seeds the choice.
pub fn random(end: u64, random: &mut Random) -> u64 {
    let mut candidates = std::iter::repeat_with(|| end - 1 - random.below(end / 4));
    candidates.find(|candidate| is_prime(*candidate)).expect("the candidates do not end")
}

pub fn stream(end: u64, mut generator: Random) -> impl Iterator<Item = u64> {
    std::iter::repeat_with(move || random(end, &mut generator))
}
