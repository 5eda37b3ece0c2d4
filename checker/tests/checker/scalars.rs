//! Spec 14. Most of its rules have their certificates in the archive.

use crate::forge::*;
use ncrank_check::{Limits, check};
use ncrank_kernel::Unlimited;
use ncrank_kernel::numbers::{Arithmetic, Field, Number};
use ncrank_kernel::scalars::Values;

/// Modulo t^2 - t - 1, the power t^n is F(n - 1) + F(n)*t, with the Fibonacci numbers F.
#[test]
fn powers_modulo_a_polynomial() {
    let of = Arithmetic { field: Field::Q, host: &Unlimited };
    let (t, f) = ([Number::ZERO, Number::ONE], [Number::MINUS_ONE, Number::MINUS_ONE, Number::ONE]);
    let (mut previous, mut current) = (0, 1);
    for n in 1..40 {
        let expected = [previous, current].map(|x| Number::Small(x, 1));
        assert_eq!(of.power_modulo(&t, n, &f).unwrap(), expected, "t^{n}");
        (previous, current) = (current, previous + current);
    }
}

#[test]
fn no_product_is_listed_twice() {
    let bytes = changed(square(), |c| c.statement = statement("s: scalar\ns*x, s*y")).encode();
    rejects(replaced(&bytes, "2/scalars/products/1/variable", 1), "14.3", "repeat");
}

/// Each matrix has rank 1. Its coefficients of 1 and of i would cancel if two of them shared a place.
#[test]
fn the_coefficients_of_the_roots_vanish_one_by_one() {
    for row in ["i*x, -x", "-x, i*x", "x - i*x, y - i*y", "x, -i*x"] {
        let text = format!("i: root of i^2 + 1\n{row}");
        let witness = vec![&[0][..]; statement(&text).variables().len()];
        let nothing = lower(1, &witness, &[], &[], modular(&[], &[], 7));
        let everything = subspace(&[&[1, 0]], &[&[1, 0, 0, 0], &[0, 0, 1, 0]]);
        rejects(certificate(&text, 0, nothing, everything), "5.3", "is not zero");
    }
}

#[test]
fn a_witness_beside_values_has_square_matrices() {
    // At s = 2 and x = 3 the entry is 6.
    let with_witness = |witness: Table| {
        changed(certificate("s: scalar\ns*x", 1, corner(witness, 6), full(1)), |c| {
            let (modulus, two) = (vec![Number::ZERO, Number::ONE], Number::Small(2, 1));
            c.lower.values = Some(Values { modulus, polynomials: vec![vec![two]] });
        })
    };
    accepts(with_witness(&[&[3]]));
    for witness in [&[&[3, 1][..]][..], &[&[3], &[1]], &[]] {
        rejects(with_witness(witness), "4.1", "must have 1 matrices of size 1");
    }
    let without_values = changed(with_witness(&[&[3]]), |c| c.lower.values = None).encode();
    let reason = check(&without_values, &Limits::default()).unwrap_err().to_string();
    assert!(reason.starts_with("scalars (spec 14.5)"), "{reason}");
}
