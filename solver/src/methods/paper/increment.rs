//! The rank increment: Corollary 6, Lemma 19 and Corollary 20.
//!
//! Let T(p) have rank r*d. Each letter (i, a, b), which is an entry of the generic matrix Zi,
//! becomes a matrix of size k + 1 with entries just above the diagonal. These are nilpotent, so
//! I - L stays invertible, and the rank exceeds r*d*(k + 1) when the Schur complement is nonzero.

use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::Witness;
use ncrank_certs::internal::Step;

/// The path automaton of a word: its j-th letter leads from state j to state j + 1. The corner
/// block of the Schur complement is then the word's coefficient.
pub fn by_word<F: FiniteField>(
    field: &F,
    witness: &Witness<F::Element>,
    word: &[Step],
) -> Witness<F::Element> {
    let d = witness.size;
    let letter = |step: &Step| {
        ((step.variable as usize - 1) * d + step.row as usize) * d + step.col as usize
    };
    shifted(witness, word.len(), |j, candidate| {
        field.element((letter(&word[j]) == candidate).into())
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
