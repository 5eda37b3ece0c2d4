//! `c -= a * b` modulo a prime below 2^31, by tiles of 64-bit sums that stay in registers.
//!
//! Both factors are repacked as balanced residues: as floating-point numbers where all sums are then
//! exact, and otherwise as integers.

use super::lanes::LongLanes;
use super::{TILE_ROWS, in_tasks};
use crate::tools::arithmetic::divisor::Divisor;
use crate::tools::tuning::DEPTH;

pub fn subtract_product<const W: usize>(
    lanes: impl LongLanes<W>,
    prime: u32,
    c: &mut [&mut [u32]],
    a: &[&[u32]],
    b: &[&[u32]],
) {
    let (long, half) = (i64::from(prime), i64::from(prime / 2));
    if half * half < (1 << 52) / DEPTH as i64 {
        // Adding 1.5 * 2^52 leaves the nearest integer in the low bits.
        let (rounder, reciprocal, modulus) =
            (6_755_399_441_055_744.0, 1.0 / f64::from(prime), f64::from(prime));
        by_tiles(
            (lanes, prime, DEPTH),
            #[inline(always)]
            |sum, a: f64, b| lanes.multiply_add_float(sum, a, b),
            #[inline(always)]
            |sum| sum,
            #[inline(always)]
            move |entry, sum: f64| {
                let value = f64::from(entry as i32) - sum;
                let rest = value - (value * reciprocal + rounder - rounder) * modulus;
                let rest = (rest + rounder).to_bits() as u32;
                rest.min(rest.wrapping_add(prime))
            },
            (c, a, b),
        );
    } else {
        // Before a sum could overflow it is folded: its high half times 2^32 modulo the prime is
        // added to its low half. A folded sum is smaller than this, and the offset makes it positive.
        const FOLDED: i64 = (1 << 61) + (1 << 32);
        let (offset, divisor) = ((FOLDED / long + 1) * long, Divisor::new(prime.into()));
        let weight = balanced(((1 << 32) % long) as u32, prime);
        by_tiles(
            (lanes, prime, ((i64::MAX - FOLDED) / (half * half)) as usize),
            #[inline(always)]
            |sum, a: i32, b| lanes.multiply_add_long(sum, a, b),
            #[inline(always)]
            |sum| lanes.fold(sum, weight),
            #[inline(always)]
            move |entry, sum: i64| divisor.reduce((offset - sum + i64::from(entry)) as u64) as u32,
            (c, a, b),
        );
    }
}

#[inline(always)]
fn balanced(x: u32, prime: u32) -> i32 {
    (if x > prime / 2 { x.wrapping_sub(prime) } else { x }) as i32
}

type Operands<'a, 'b> = (&'a mut [&'b mut [u32]], &'a [&'a [u32]], &'a [&'a [u32]]);

/// So many `steps` fit between two folds. `reduce` subtracts a folded sum from an entry.
#[inline(always)]
fn by_tiles<const W: usize, A: Copy + From<i32>, S: Copy + From<i32> + Sync>(
    (lanes, prime, steps): (impl LongLanes<W>, u32, usize),
    multiply_add: impl Fn([S; W], A, [S; W]) -> [S; W] + Sync,
    fold: impl Fn([S; W]) -> [S; W] + Sync,
    reduce: impl Fn(u32, S) -> u32 + Sync + Copy,
    (c, a, b): Operands,
) {
    let (depth, count) = (b.len(), b[0].len().div_ceil(2 * W));
    let mut strips = vec![[[S::from(0); W]; 2]; depth * count];
    lanes.run(
        #[inline(always)]
        || {
            for (index, strip) in strips.chunks_exact_mut(depth).enumerate() {
                for (packed, row) in strip.iter_mut().zip(b) {
                    let pairs = packed.as_flattened_mut().iter_mut().zip(&row[index * 2 * W..]);
                    pairs.for_each(|(packed, x)| *packed = balanced(*x, prime).into());
                }
            }
        },
    );
    in_tasks(c, a, |c, a| {
        let mut bands = vec![[A::from(0); TILE_ROWS]; depth * a.len().div_ceil(TILE_ROWS)];
        for (i, row) in a.iter().enumerate() {
            let band = bands[i / TILE_ROWS * depth..].iter_mut();
            band.zip(*row)
                .for_each(|(packed, x)| packed[i % TILE_ROWS] = balanced(*x, prime).into());
        }
        lanes.run(
            #[inline(always)]
            || {
                for (index, strip) in strips.chunks_exact(depth).enumerate() {
                    for (c, band) in c.chunks_mut(TILE_ROWS).zip(bands.chunks_exact(depth)) {
                        let mut sums = [[[S::from(0); W]; 2]; TILE_ROWS];
                        for (band, strip) in band.chunks(steps).zip(strip.chunks(steps)) {
                            for (a, b) in band.iter().zip(strip) {
                                for i in 0..TILE_ROWS {
                                    sums[i] = [
                                        multiply_add(sums[i][0], a[i], b[0]),
                                        multiply_add(sums[i][1], a[i], b[1]),
                                    ];
                                }
                            }
                            for row in &mut sums {
                                *row = [fold(row[0]), fold(row[1])];
                            }
                        }
                        for (row, sums) in c.iter_mut().zip(&{ sums }) {
                            super::update(&mut row[index * 2 * W..], sums.as_flattened(), reduce);
                        }
                    }
                }
            },
        );
    });
}
