//! `c -= a * b` modulo a prime below 2^13, by tiles that stay in registers.
//!
//! Both factors are repacked as pairs of balanced residues from neighbouring depths. A product
//! is at most 4095^2, so `DEPTH` of them and one residue stay below 2^31.

use super::lanes::Lanes;
use super::{TILE_ROWS, in_tasks};
use crate::tools::tuning::DEPTH;

pub fn subtract_product<const W: usize>(
    lanes: impl Lanes<W>,
    prime: u16,
    c: &mut [&mut [u16]],
    a: &[&[u16]],
    b: &[&[u16]],
) {
    assert!(b.len() <= DEPTH, "a deeper product could overflow");
    let pairs = b.len().div_ceil(2);
    let mut strips = vec![[[0; W]; 2]; pairs * b[0].len().div_ceil(2 * W)];
    lanes.run(
        #[inline(always)]
        || pack_columns(&mut strips, b, prime),
    );
    in_tasks(c, a, |c, a| {
        lanes.run(
            #[inline(always)]
            || {
                let bands = pack_rows(a, pairs, prime);
                for (index, strip) in strips.chunks_exact(pairs).enumerate() {
                    for (c, band) in c.chunks_mut(TILE_ROWS).zip(bands.chunks_exact(pairs)) {
                        for (row, sums) in c.iter_mut().zip(&tile(lanes, band, strip)) {
                            subtract_sums(&mut row[index * 2 * W..], sums.as_flattened(), prime);
                        }
                    }
                }
            },
        );
    });
}

#[inline(always)]
fn pair(low: u16, high: u16, prime: u16) -> i32 {
    let balanced = |x: u16| u32::from(if x > prime / 2 { x.wrapping_sub(prime) } else { x });
    (balanced(low) | balanced(high) << 16) as i32
}

/// Strips of `2 * W` columns, each from top to bottom, padded with zeros.
#[inline(always)]
fn pack_columns<const W: usize>(strips: &mut [[[i32; W]; 2]], b: &[&[u16]], prime: u16) {
    let (pairs, zeros) = (b.len().div_ceil(2), vec![0; b[0].len()]);
    let mut line = vec![0; b[0].len().next_multiple_of(2 * W)];
    for (k, rows) in b.chunks(2).enumerate() {
        let next = rows.get(1).copied().unwrap_or(&zeros);
        for ((packed, low), high) in line.iter_mut().zip(rows[0]).zip(next) {
            *packed = pair(*low, *high, prime);
        }
        for (strip, piece) in strips.chunks_exact_mut(pairs).zip(line.chunks_exact(2 * W)) {
            strip[k].as_flattened_mut().copy_from_slice(piece);
        }
    }
}

/// Bands of `TILE_ROWS` rows, each from left to right, padded with zeros.
#[inline(always)]
fn pack_rows(a: &[&[u16]], pairs: usize, prime: u16) -> Vec<[i32; TILE_ROWS]> {
    let mut bands = vec![[0; TILE_ROWS]; pairs * a.len().div_ceil(TILE_ROWS)];
    for (i, row) in a.iter().enumerate() {
        for (packed, two) in bands[i / TILE_ROWS * pairs..].iter_mut().zip(row.chunks(2)) {
            packed[i % TILE_ROWS] = pair(two[0], two.get(1).copied().unwrap_or(0), prime);
        }
    }
    bands
}

#[inline(always)]
fn tile<const W: usize>(
    lanes: impl Lanes<W>,
    band: &[[i32; TILE_ROWS]],
    strip: &[[[i32; W]; 2]],
) -> [[[i32; W]; 2]; TILE_ROWS] {
    let mut sums = [[[0; W]; 2]; TILE_ROWS];
    for (a, b) in band.iter().zip(strip) {
        for i in 0..TILE_ROWS {
            sums[i][0] = lanes.multiply_add(sums[i][0], a[i], b[0]);
            sums[i][1] = lanes.multiply_add(sums[i][1], a[i], b[1]);
        }
    }
    sums
}

/// Subtracts the sums from the start of a row, and reduces.
#[inline(always)]
fn subtract_sums(row: &mut [u16], sums: &[i32], prime: u16) {
    // Adding 1.5 * 2^23 leaves the nearest integer in the low bits of a float. The quotient is
    // below 2^19, so it is off by less than one, and the remainder is between -prime and prime.
    const ROUNDER: f32 = 12_582_912.0;
    let (reciprocal, prime) = (1.0 / f32::from(prime), i32::from(prime));
    super::update(
        row,
        sums,
        #[inline(always)]
        |entry, sum| {
            let value = i32::from(entry) - sum;
            let quotient = (value as f32 * reciprocal + ROUNDER).to_bits() as i32 - 0x4b40_0000;
            let rest = value.wrapping_sub(quotient.wrapping_mul(prime));
            (rest + (prime & (rest >> 31))) as u16
        },
    );
}
