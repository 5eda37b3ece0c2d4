//! `c -= a * b` modulo a prime below 2^31, by tiles of 64-bit sums that stay in registers.
//!
//! Both factors are repacked as balanced residues. Before a sum could overflow it is folded:
//! its high half times 2^32 modulo the prime is added to its low half.

use super::lanes::LongLanes;
use super::{TILE_ROWS, in_tasks};
use crate::tools::arithmetic::divisor::Divisor;

/// A folded sum is smaller than this in size.
const FOLDED: i64 = (1 << 61) + (1 << 32);

type Tile<const W: usize> = [[[i64; W]; 2]; TILE_ROWS];

pub fn subtract_product<const W: usize>(
    lanes: impl LongLanes<W>,
    prime: u32,
    c: &mut [&mut [u32]],
    a: &[&[u32]],
    b: &[&[u32]],
) {
    let (depth, divisor, long) = (b.len(), Divisor::new(prime.into()), i64::from(prime));
    let balanced = move |x: u32| if x > prime / 2 { x.wrapping_sub(prime) } else { x } as i32;
    let steps = ((i64::MAX - FOLDED) / (long / 2).pow(2)) as usize;
    let high_weight = balanced(((1 << 32) % long) as u32);
    // This multiple of the prime makes a folded sum positive.
    let offset = (FOLDED / long + 1) * long;

    let mut strips = vec![[[0; W]; 2]; depth * b[0].len().div_ceil(2 * W)];
    for (k, row) in b.iter().enumerate() {
        for (strip, piece) in strips.chunks_exact_mut(depth).zip(row.chunks(2 * W)) {
            let packed = strip[k].as_flattened_mut().iter_mut();
            packed.zip(piece).for_each(|(packed, x)| *packed = balanced(*x).into());
        }
    }
    in_tasks(c, a, |c, a| {
        let mut bands = vec![[0; TILE_ROWS]; depth * a.len().div_ceil(TILE_ROWS)];
        for (i, row) in a.iter().enumerate() {
            let band = bands[i / TILE_ROWS * depth..].iter_mut();
            band.zip(*row).for_each(|(packed, x)| packed[i % TILE_ROWS] = balanced(*x));
        }
        lanes.run(
            #[inline(always)]
            || {
                for (index, strip) in strips.chunks_exact(depth).enumerate() {
                    for (c, band) in c.chunks_mut(TILE_ROWS).zip(bands.chunks_exact(depth)) {
                        let tile = tile(lanes, band, strip, steps, high_weight);
                        for (row, sums) in c.iter_mut().zip(&tile) {
                            subtract_sums(
                                &mut row[index * 2 * W..],
                                sums.as_flattened(),
                                offset,
                                divisor,
                            );
                        }
                    }
                }
            },
        );
    });
}

/// Subtracts folded sums from the start of a row, and reduces.
#[inline(always)]
fn subtract_sums(row: &mut [u32], sums: &[i64], offset: i64, divisor: Divisor) {
    for (entry, sum) in row.iter_mut().zip(sums) {
        *entry = divisor.reduce((offset - sum + i64::from(*entry)) as u64) as u32;
    }
}

/// The folded sums of one tile. So many `steps` fit between two folds.
#[inline(always)]
fn tile<const W: usize>(
    lanes: impl LongLanes<W>,
    band: &[[i32; TILE_ROWS]],
    strip: &[[[i64; W]; 2]],
    steps: usize,
    high_weight: i32,
) -> Tile<W> {
    let mut sums = [[[0; W]; 2]; TILE_ROWS];
    for (band, strip) in band.chunks(steps).zip(strip.chunks(steps)) {
        for (a, b) in band.iter().zip(strip) {
            for i in 0..TILE_ROWS {
                sums[i][0] = lanes.multiply_add_long(sums[i][0], a[i], b[0]);
                sums[i][1] = lanes.multiply_add_long(sums[i][1], a[i], b[1]);
            }
        }
        for row in &mut sums {
            *row = [lanes.fold(row[0], high_weight), lanes.fold(row[1], high_weight)];
        }
    }
    sums
}
