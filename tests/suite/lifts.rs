//! Subspaces over Q with long entries, or with scalars. `proved` has the checker verify each.

use crate::support::programs::Folder;
use crate::support::{Dice, options, proved, rank, statement};
use ncrank::Options;

/// The product of factors with one column and one row fewer. Its entries get this ending.
fn singular(order: usize, ending: &str, dice: &mut Dice) -> String {
    let mut factor =
        || Vec::from_iter((0..order).map(|_| Vec::from_iter((1..order).map(|_| dice.within(9)))));
    let (left, right) = (factor(), factor());
    let entry = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<i64>();
    let row =
        |a: &Vec<i64>| Vec::from_iter(right.iter().map(|b| format!("{}{ending}", entry(a, b))));
    left.iter().map(|a| row(a).join(", ") + "\n").collect()
}

/// A generic pencil of this shape has full rank.
fn pencil(rows: usize, cols: usize, dice: &mut Dice) -> String {
    let mut entry = |_| format!("{}*x + {}*y", dice.within(99), dice.within(99));
    (0..rows).map(|_| Vec::from_iter((0..cols).map(&mut entry)).join(", ") + "\n").collect()
}

fn log_of(text: &str, expected: usize) -> String {
    let options = Options::default();
    options.progress.take_log();
    assert_eq!(proved(&statement(text, "Q"), &options).unwrap().rank(), expected);
    options.progress.take_log().join("\n")
}

#[test]
fn a_long_kernel_vector_is_lifted_by_powers_of_one_prime() {
    let mut dice = Dice::new(23);
    for ending in ["", "*x", "/35", "*10^30/7*x"] {
        let log = log_of(&singular(200, ending, &mut dice), 199);
        assert!(log.contains("digits used"), "{ending}: {log}");
    }
}

#[test]
fn so_is_a_subspace_that_takes_steps_from_either_side() {
    let mut dice = Dice::new(24);
    // A block of 4 x 3 beside one of 196 x 197, with multiples of the long rows added to the short.
    let rows: Vec<Vec<[i64; 2]>> = (0..200)
        .map(|i| {
            (0..200)
                .map(|j| [0; 2].map(|_| if i < 4 && j >= 3 { 0 } else { dice.within(9) }))
                .collect()
        })
        .collect();
    let mut mixed = rows.clone();
    for (i, k) in (0..4).flat_map(|i| (4..200).map(move |k| (i, k))) {
        let factor = dice.within(1);
        (0..400).for_each(|at| mixed[i][at / 2][at % 2] += factor * rows[k][at / 2][at % 2]);
    }
    for (i, k) in (4..200).flat_map(|i| (0..4).map(move |k| (i, k))) {
        let (factor, source) = (dice.within(1_000_000), mixed[k].clone());
        (0..400).for_each(|at| mixed[i][at / 2][at % 2] += factor * source[at / 2][at % 2]);
    }
    for is_transposed in [false, true] {
        let entry = |i: usize, j: usize| if is_transposed { mixed[j][i] } else { mixed[i][j] };
        let row = |i| {
            Vec::from_iter((0..200).map(|j| format!("{}*x + {}*y", entry(i, j)[0], entry(i, j)[1])))
        };
        log_of(&String::from_iter((0..200).map(|i| row(i).join(", ") + "\n")), 199);
    }
    // By Kronecker's normal form, the blocks of 6 x 5 and 5 x 4 leave one dimension unused.
    let text = format!(
        "weights: a = 9, b = 11\nrows: 11*a\ncols: 9*b\nx, y: a x b\n{}",
        pencil(11, 9, &mut dice)
    );
    assert!(log_of(&text, 98).contains("digits used"));
}

fn names(letter: char, count: usize) -> Vec<String> {
    (0..count).map(|k| format!("{letter}{k}")).collect()
}

#[test]
fn many_scalars_cost_by_their_terms() {
    let (s, sum) = (names('s', 300).join(", "), names('s', 300).join(" + "));
    assert_eq!(rank(&format!("{s}: scalar\nA: n x n\n({sum})*A = A*({sum})"), "Q"), 0);
    let mut shifts = Vec::from_iter(names('s', 5).iter().map(|s| format!("inv({s}*I - A)")));
    let forwards = shifts.join("*");
    shifts.reverse();
    for identity in [
        format!("{forwards} = {}", shifts.join("*")),
        "(s0*A)^90 = s0^90*A^90".into(),
        "inv(s0 + s1*s2)*A + inv(s3 - 10^30*s4^3)*A = A*(s0 + s1*s2 + s3 - 10^30*s4^3)*inv((s0 + s1*s2)*(s3 - 10^30*s4^3))".into(),
        "(s0*A + s1*I)^7*inv(s2) = inv(s2)*(s1*I + s0*A)^3*(s1*I + s0*A)^4".into(),
    ] {
        let text = format!("{}: scalar\nA: n x n\n{identity}", names('s', 5).join(", "));
        for seed in 0..3 {
            assert_eq!(proved(&statement(&text, "Q"), &options(|o| o.seed = seed)).unwrap().rank(), 0);
        }
    }
}

#[test]
fn what_is_too_large_is_refused_alike_by_every_command() {
    let maps = format!("{{\"maps\": [{}]}}", vec!["[[1]]"; 20_000].join(","));
    let quiver = r#"{"dims": [10000, 10000], "arrows": [], "theta": [1, -1]}"#;
    let folder = Folder::with(&[("maps.json", &maps), ("quiver.json", quiver)]);
    for command in ["quiver quiver.json", "convert quiver.json", "brascamp-lieb maps.json"] {
        folder.expect(&format!("ulimit -v 2000000; ncrank {command}"), 3, "GB of memory");
    }
    folder.save("long.ncm", format!("inv(0*({})) = x", names('x', 30_000).join(" + ")));
    assert!(folder.expect("ncrank identity long.ncm", 2, "undefined").errors.len() < 3000);
}

#[test]
fn the_time_limit_covers_writing_and_twin_runs_both_succeed() {
    let folder =
        Folder::with(&[("a.ncm", &singular(120, "*x", &mut Dice::new(1))), ("x.ncm", "x")]);
    folder.expect(
        "mkfifo unread; ncrank solve x.ncm -o unread --time-limit 2",
        3,
        "(writing unread)",
    );
    let twins = "ncrank solve a.ncm & first=$!; ncrank solve a.ncm --seed 1 && wait $first";
    folder.expect(&format!("{twins} && ncrank-check a.cbor"), 0, "VERIFIED");
}
