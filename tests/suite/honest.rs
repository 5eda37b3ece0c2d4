//! What the solver writes passes the checker's default limits, which `proved` requires.

use crate::support::matrices::Matrix;
use crate::support::programs::Folder;
use crate::support::{Dice, FIELDS, every_way, proved, statement};
use ncrank::{Factorization, Method, Upper};

/// One column fewer than rows, with a transcript as long as the matrix. The rank is full.
fn staircase(cols: usize, dice: &mut Dice) -> Matrix {
    Matrix::from_fn(cols + 1, cols, |i, j| match i as i64 - j as i64 {
        0 => [0, 1, 0, 0],
        1 => [0, 0, 1, 0],
        2 => [dice.within(2), 0, 0, dice.within(2)],
        _ => [0; 4],
    })
}

#[test]
fn every_method_and_kind_of_evidence_over_every_field() {
    let mut dice = Dice::new(12);
    for (round, field) in ["Q"; 4].into_iter().chain(FIELDS).enumerate() {
        for options in every_way(field) {
            let cols = if options.method == Method::HittingSet {
                3 + dice.below(3)
            } else {
                8 + dice.below(7)
            };
            let matrix = staircase(cols, &mut dice).direct_sum(&Matrix::skew());
            let matrix =
                if round % 2 == 0 { matrix.hidden(&mut dice) } else { matrix.transposed() };
            assert_eq!(
                proved(&statement(&matrix.text(), field), &options).unwrap().rank(),
                cols + 3
            );
        }
    }
}

/// The Laplacian of a connected graph has the rank n - 1, whatever its positive weights.
#[test]
fn many_denominators() {
    let mut dice = Dice::new(13);
    for (size, reach) in [(24, 24), (1500, 1)] {
        let mut entries = std::collections::BTreeMap::<_, String>::new();
        for (a, b) in (1..=size).flat_map(|a| (a + 1..=size.min(a + reach)).map(move |b| (a, b))) {
            let weight = format!("1/{}*x", 100_000 + dice.below(900_000));
            for (at, sign) in [((a, a), '+'), ((b, b), '+'), ((a, b), '-'), ((b, a), '-')] {
                *entries.entry(at).or_default() += &format!(" {sign} {weight}");
            }
        }
        let lines: String =
            entries.iter().map(|((i, j), sum)| format!("({i}, {j}) = {sum}\n")).collect();
        let problem = statement(&format!("size: {size} x {size}\n{lines}"), "Q");
        let is_plain = |o: &ncrank::Options| {
            o.upper == Upper::Subspace && o.factorization == Factorization::Modular
        };
        for options in every_way("Q")
            .iter()
            .filter(|o| o.method == Method::Auto && (size < 100 || is_plain(o)))
        {
            assert_eq!(proved(&problem, options).unwrap().rank(), size - 1);
        }
    }
}

#[test]
fn a_certificate_that_needs_more_comes_with_its_command() {
    let deep = format!("{}x{}", "inv(1 + ".repeat(600), ")".repeat(600));
    let folder = Folder::with(&[("it's deep.ncm", &format!("{deep}, 1e100001"))]);
    let ran = folder.expect(
        "ncrank solve *.ncm --limit nesting=2000 --limit digits=200000",
        0,
        "run as: ",
    );
    folder.expect("ncrank-check *.cbor", 3, "OVER-LIMIT");
    folder.expect(ran.errors.split("run as: ").nth(1).unwrap(), 0, "VERIFIED");
}
