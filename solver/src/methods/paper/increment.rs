//! The rank increment: Corollary 6, Lemma 19 and Corollary 20.
//!
//! Let T(p) have rank r*d. Each letter (i, a, b), which is an entry of the generic matrix Zi,
//! becomes a matrix of size k + 1 with entries just above the diagonal. These are nilpotent, so
//! I - L stays invertible, and the rank exceeds r*d*(k + 1) when the Schur complement is nonzero.

use super::oracle::{RankOracle, Rounded};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::Witness;
use ncrank_certs::internal::Step;
use std::collections::BTreeSet;

/// The path automaton of a word: its j-th letter leads from state j to state j + 1. The corner
/// block of the Schur complement is then the word's coefficient.
pub fn by_word<F: FiniteField>(
    field: &F,
    witness: &Witness<F::Element>,
    word: &[Step],
) -> Witness<F::Element> {
    shifted(witness, word.len(), |j, candidate| {
        field.element((letter(&word[j], witness.size) == candidate).into())
    })
}

fn letter(step: &Step, d: usize) -> usize {
    ((step.variable as usize - 1) * d + step.row as usize) * d + step.col as usize
}

/// A long word gives a large witness, which is dear to cut down again. So its path is first wound
/// around cycles of 1, 2, 4, ... states. That need not raise the rank, but often does.
pub fn by_folded_word<F: FiniteField>(
    oracle: &impl RankOracle<F>,
    Rounded { witness, rank }: &Rounded<F::Element>,
    word: &[Step],
) -> Result<Witness<F::Element>> {
    let field = oracle.field();
    for states in (0..).map(|level| 1 << level).take_while(|states| 4 * states <= word.len()) {
        let mut steps = vec![BTreeSet::new(); states];
        word.iter()
            .enumerate()
            .for_each(|(j, step)| _ = steps[j % states].insert(letter(step, witness.size)));
        let weight = |j: usize, letter| {
            field.element(if steps[j].contains(&letter) {
                (letter + j) as u64 % (field.order() - 1) + 1
            } else {
                0
            })
        };
        let candidate = cyclic(field, witness, states, weight);
        if oracle.rank(&candidate)? > rank * candidate.size {
            return Ok(candidate);
        }
    }
    Ok(by_word(field, witness, word))
}

/// As `shifted`, where the last state leads back to the first.
pub fn cyclic<F: FiniteField>(
    field: &F,
    witness: &Witness<F::Element>,
    states: usize,
    weight: impl Fn(usize, usize) -> F::Element,
) -> Witness<F::Element> {
    let d = witness.size;
    Witness::from_fn(witness.variables(), d * states, |i, row, col| {
        let ((from, a), (to, b)) = ((row / d, row % d), (col / d, col % d));
        let own = if from == to { witness.row(i, a)[b] } else { field.zero() };
        if (from + 1) % states == to {
            field.add(own, weight(from, (i * d + a) * d + b))
        } else {
            own
        }
    })
}

/// `p (x) I + q`, where letter number `(i*d + a)*d + b` has `weight(j, letter)` at (j, j + 1).
pub fn shifted<E: Copy + Default + PartialEq>(
    witness: &Witness<E>,
    depth: usize,
    weight: impl Fn(usize, usize) -> E,
) -> Witness<E> {
    let d = witness.size;
    Witness::from_fn(witness.variables(), d * (depth + 1), |i, row, col| {
        let ((from, a), (to, b)) = ((row / d, row % d), (col / d, col % d));
        match to.checked_sub(from) {
            Some(0) => witness.row(i, a)[b],
            Some(1) => weight(from, (i * d + a) * d + b),
            _ => E::default(),
        }
    })
}
