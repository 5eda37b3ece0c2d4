//! All randomness. It comes from the seed and the digest, so a run can be repeated anywhere.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

#[derive(Clone)]
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64, digest: &str) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        for (byte, pair) in key[8..].iter_mut().zip(digest.as_bytes().chunks(2)) {
            let value = |digit: &u8| char::from(*digit).to_digit(16).unwrap_or(0) as u8;
            *byte = pair.iter().fold(0, |high, digit| high << 4 | value(digit));
        }
        Self(ChaCha8Rng::from_seed(key))
    }

    /// An independent generator for the job with this number, whichever thread runs it.
    pub fn for_job(&self, job: usize) -> Self {
        let mut generator = self.0.clone();
        generator.set_stream(job as u64 + 1);
        Self(generator)
    }

    /// An independent generator.
    pub fn split(&mut self) -> Self {
        Self::new(self.below(u64::MAX), "")
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    /// An integer from `-bound` to `bound`.
    pub fn within(&mut self, bound: u64) -> i64 {
        self.below(2 * bound + 1) as i64 - bound as i64
    }
}
