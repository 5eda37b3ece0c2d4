//! The Raz-Shpilka identity test on the Schur complement of M = T(p) in T_d(Z + p): Lemmas 17
//! and 18 and Corollary 5 of the paper. One run covers all entries of the complement.
//!
//! A vector of the test is a kernel vector of M, or comes from an earlier vector v and a letter
//! (i, a, b) as the solution x of `x * M = v * (Ai (x) Eab)`. A word has a nonzero coefficient
//! exactly when that equation has no solution at its last letter. The right sides span a space
//! W (x) F^d, so only W is kept, with the space Y that the slices of the vectors span.

use super::{Reduced, Sizing, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Accumulator, Echelon, Line, Lu, Row};
use crate::tools::progress::Monitor;
use ncrank_certs::internal::Step;
use std::collections::VecDeque;

pub enum Outcome<F: FiniteField> {
    /// A shortest word with a nonzero coefficient. Only the letters of its steps matter.
    Nonzero(Vec<Step>),
    Zero(Closure<F>),
}

/// Every Ai maps Y into W, and Y is the least subspace that shrinks most.
pub struct Closure<F: FiniteField> {
    /// Y. Each pivot is the first entry of its row.
    sources: Echelon<F>,
    /// W. Each pivot is the last entry of its row, which puts the annihilator in echelon form.
    images: Echelon<F>,
    /// How each vector after the kernel's arose.
    pub transcript: Vec<Step>,
}

/// `lu` is the factorization of T at a witness of size `d`.
pub fn run<F: FiniteField>(matrix: &Reduced<F>, d: usize, lu: &Lu<F>) -> Result<Outcome<F>> {
    run_sized(matrix, &Sizing::uniform(matrix.pencil, d)?, lu)
}

/// The same where each sort has a size of its own. Then each slice lies in one sort.
pub fn run_sized<F: FiniteField>(
    matrix: &Reduced<F>,
    sizing: &Sizing,
    lu: &Lu<F>,
) -> Result<Outcome<F>> {
    let (field, pencil) = (&matrix.field, matrix.pencil);
    let (slots, free_rows) = (pencil.slots(), lu.free_rows());
    let with_variables = |row| pencil.row(row).filter(|term| pencil.variable(*term) != 0);
    let by_slot = |term: usize| (slots.of_term[term], matrix.coefficients[term]);
    // The matrices A1, A2, ... side by side, without their zero columns.
    let side_by_side: Vec<_> =
        (0..pencil.rows).map(|row| Line::new(with_variables(row).map(by_slot).collect())).collect();
    let mut sums = Accumulator::new(field, slots.keys.len().max(pencil.rows).max(sizing.width()));

    let (mut sources, mut images) =
        (Echelon::new(field, pencil.rows), Echelon::new(field, pencil.cols));
    let (mut transcript, mut queue) = (Vec::new(), VecDeque::new());
    // First in, first out: words are met in the order of their length.
    for number in 0.. {
        matrix.monitor.check()?;
        let kernel_vector = |row: &u32| lu.kernel_vector(&[(*row, field.one())], &mut sums);
        let next = free_rows.get(number as usize).map(kernel_vector);
        let Some(mut vector) = next.or_else(|| queue.pop_front()) else { break };
        let slice_of = |entry: &(u32, _)| {
            let (i, a) = sizing.block(entry.0);
            (pencil.row_sort(i as usize), a)
        };
        vector.sort_unstable_by_key(slice_of);
        for slice in vector.chunk_by(|first, second| slice_of(first) == slice_of(second)) {
            let (a, slice) = (
                slice_of(&slice[0]).1,
                slice.iter().map(|(row, x)| (sizing.block(*row).0, *x)).collect::<Row<_>>(),
            );
            if !sources.insert(&slice, |_| 0, &mut sums) {
                continue;
            }
            let key = |entry: &(u32, _)| slots.keys[entry.0 as usize];
            let products = sums.product(&slice, &side_by_side);
            for product in products.chunk_by(|first, second| key(first).0 == key(second).0) {
                let image: Row<_> = product.iter().map(|entry| (key(entry).1, entry.1)).collect();
                if !images.insert(&image, |length| length - 1, &mut sums) {
                    continue;
                }
                for b in 0..sizing.sizes[pencil.col_sort(image[0].0 as usize)] as u32 {
                    matrix.monitor.check()?;
                    transcript.push(Step {
                        vector: number,
                        variable: key(&product[0]).0,
                        row: a,
                        col: b,
                    });
                    let target: Row<_> = image
                        .iter()
                        .map(|(j, x)| (sizing.first_col[*j as usize] + b, *x))
                        .collect();
                    match lu.solve(&target, &mut sums) {
                        Some(solution) => queue.push_back(solution),
                        None => {
                            return Ok(Outcome::Nonzero(last_word(&transcript, free_rows.len())));
                        }
                    }
                }
            }
        }
    }
    Ok(Outcome::Zero(Closure { sources, images, transcript }))
}

/// The steps that lead from a kernel vector to the end of the transcript.
fn last_word(transcript: &[Step], kernel_size: usize) -> Vec<Step> {
    let earlier = |step: &Step| Some(transcript[(step.vector as usize).checked_sub(kernel_size)?]);
    let mut word: Vec<_> = std::iter::successors(transcript.last().copied(), earlier).collect();
    word.reverse();
    word
}

impl<F: FiniteField> Closure<F> {
    /// The dimension of Y.
    pub fn dimension(&self) -> usize {
        self.sources.rank()
    }

    /// Y, and the annihilator of W.
    pub fn into_subspace(self, monitor: &Monitor) -> Result<Subspace<u64>> {
        let Self { mut sources, mut images, .. } = self;
        Ok(Subspace { left: sources.basis(monitor)?, right: images.annihilator(monitor)? })
    }
}
