//! The matrix products of `Narrow` and `Medium`, for the vector instructions that the processor has.

mod lanes;
mod medium_product;
mod narrow_product;

use crate::tools::tuning::TASK_ROWS;
use lanes::Run;
use rayon::prelude::*;

/// A tile has so many rows, and two vectors in each: twelve of the sixteen AVX2 registers.
const TILE_ROWS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    Portable(lanes::Portable),
}

macro_rules! dispatch {
    ($kernel:expr, |$lanes:ident| $body:expr) => {
        match $kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512($lanes) => $body,
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2($lanes) => $body,
            #[cfg(target_arch = "aarch64")]
            Kernel::Neon($lanes) => $body,
            Kernel::Portable($lanes) => $body,
        }
    };
}

impl Kernel {
    /// Every kernel that this processor can run, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            Some(Self::Portable(lanes::Portable)),
        ];
        kernels.into_iter().flatten()
    }

    pub fn best() -> Self {
        Self::available().next().expect("the portable kernel runs anywhere")
    }

    /// Runs a loop that the compiler may vectorize with this kernel's instructions.
    #[inline(always)]
    pub fn vectorize(self, body: impl FnOnce()) {
        dispatch!(self, |lanes| lanes.run(body));
    }

    pub fn narrow_product(self, prime: u16, c: &mut [&mut [u16]], a: &[&[u16]], b: &[&[u16]]) {
        dispatch!(self, |lanes| narrow_product::subtract_product(lanes, prime, c, a, b));
    }

    pub fn medium_product(self, prime: u32, c: &mut [&mut [u32]], a: &[&[u32]], b: &[&[u32]]) {
        dispatch!(self, |lanes| medium_product::subtract_product(lanes, prime, c, a, b));
    }
}

/// Gives `task` the rows of a product `c` and those of its left factor `a`, a few at a time.
pub fn in_tasks<E: Send + Sync>(
    c: &mut [&mut [E]],
    a: &[&[E]],
    task: impl Fn(&mut [&mut [E]], &[&[E]]) + Sync,
) {
    if c.len() <= TASK_ROWS {
        task(c, a);
    } else {
        c.par_chunks_mut(TASK_ROWS).zip(a.par_chunks(TASK_ROWS)).for_each(|(c, a)| task(c, a));
    }
}

/// Combines the start of a row with the sums of a tile.
#[inline(always)]
fn update<E: Copy, S: Copy>(row: &mut [E], sums: &[S], combine: impl Fn(E, S) -> E) {
    // The first case has a length that the compiler knows.
    if let Some(whole) = row.get_mut(..sums.len()) {
        for (entry, sum) in whole.iter_mut().zip(sums) {
            *entry = combine(*entry, *sum);
        }
    } else {
        row.iter_mut().zip(sums).for_each(|(entry, sum)| *entry = combine(*entry, *sum));
    }
}
