//! Spec 6.

use crate::forge::*;
use ncrank_check::Certificate;

/// Rank 2. At x = 1 and y = 0, row 3 is the kernel. The letter y sends it to row 2, and that to row 1.
fn chain(field: &str, steps: &[[u32; 4]]) -> Certificate {
    let factors = modular(&[&[1], &[0, 1]], &[&[1], &[0, 1]], 7);
    let text = format!("field: {field}\nx, 0, 0\ny, x, 0\n0, y, 0");
    certificate(&text, 2, lower(1, &[&[1], &[]], &[0, 1], &[0, 1], factors), transcript(steps))
}

#[test]
fn true_claims() {
    accepts(chain("Q", &[[0, 2, 0, 0], [1, 2, 0, 0]]));
    accepts(chain("7", &[[0, 2, 0, 0], [1, 2, 0, 0]]));
    accepts(changed(doubled(), |c| c.upper = transcript(&[])));
    accepts(changed(square(), |c| c.upper = transcript(&[])));
}

#[test]
fn elimination_with_fractions() {
    // Row 3 is row 1 / 2 + row 2 / 3, with the rows (x, 3) and (5, x) and x = 2.
    let factors = rational(&[&[2], &[5, 1]], &[&[2, 3], &[0, -11]], &[2, 2]);
    let claim = |last: &str| {
        let text = format!("x, 3, 1\n5, x, 1\nx/2 + 5/3, 3/2 + x/3, {last}");
        certificate(&text, 2, lower(1, &[&[2]], &[0, 1], &[0, 1], factors.clone()), transcript(&[]))
    };
    accepts(claim("5/6"));
    rejects(claim("5/7"), "6.1", "row 3 of T(p)");
    rejects(claim("5/6 + x - 2"), "6.3", "and the steps only");
}

#[test]
fn witness_of_size_two() {
    // The column (x, y) at x = I and y = 0. Both entries of the image need a step.
    let factors = modular(&[&[1], &[0, 1]], &[&[1], &[0, 1]], 7);
    let witness: Table = &[&[1], &[0, 1], &[], &[]];
    let claim = |steps| {
        certificate(
            "0, x\n0, y",
            1,
            lower(2, witness, &[0, 1], &[2, 3], factors.clone()),
            transcript(steps),
        )
    };
    accepts(claim(&[[0, 2, 0, 0], [0, 2, 0, 1]]));
    accepts(claim(&[[1, 2, 1, 1], [2, 1, 1, 0]]));
    rejects(claim(&[[1, 2, 1, 0]]), "6.3", "and the steps only");
    rejects(claim(&[[0, 2, 1, 0], [0, 2, 0, 1]]), "6.2", "step 1 names no");
    rejects(claim(&[[0, 2, 0, 0], [0, 2, 0, 2]]), "6.2", "step 2 names no");
}

#[test]
fn missing_steps() {
    rejects(chain("Q", &[]), "6.3", "and the steps only");
    rejects(chain("Q", &[[0, 2, 0, 0]]), "6.3", "and the steps only");
    rejects(chain("7", &[[0, 2, 0, 0]]), "6.3", "and the steps only");
}

#[test]
fn meaningless_steps() {
    rejects(chain("Q", &[[1, 2, 0, 0]]), "6.2", "step 1 names no");
    rejects(chain("Q", &[[0, 3, 0, 0]]), "6.2", "step 1 names no");
    rejects(chain("Q", &[[0, 0, 0, 0]]), "6.2", "step 1 names no");
    rejects(chain("Q", &[[0, 2, 1, 0]]), "6.2", "step 1 names no");
    rejects(chain("Q", &[[0, 2, 0, 1]]), "6.2", "step 1 names no");
    rejects(chain("Q", &[[0, 2, 0, 0], [0, 2, 0, 0]]), "6.2", "step 2 names no");
}

#[test]
fn false_rank() {
    // The skew matrix has rank 3, but only 2 at x = 1 and y = z = 0. The last step is where it shows.
    let factors = modular(&[&[1], &[0, 1]], &[&[1], &[0, 6]], 7);
    let lower = lower(1, &[&[1], &[], &[]], &[0, 1], &[1, 0], factors);
    let claim =
        |steps| certificate("0, x, y\n-x, 0, z\n-y, -z, 0", 2, lower.clone(), transcript(steps));
    rejects(claim(&[[0, 2, 0, 0], [0, 3, 0, 0]]), "6.3", "and the steps only");
    rejects(claim(&[[0, 2, 0, 0], [0, 3, 0, 0], [1, 3, 0, 0]]), "6.2", "step 3 leaves the image");
}

#[test]
fn rank_that_drops_only_modulo_the_prime() {
    let claim = |field| {
        certificate(&format!("field: {field}\n3, 1\n6, 9"), 1, corner(&[], 3), transcript(&[]))
    };
    accepts(claim("7"));
    rejects(claim("Q"), "6.1", "row 2 of T(p) is independent");
}
