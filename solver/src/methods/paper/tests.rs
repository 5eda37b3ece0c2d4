//! Each lemma against its own statement.

use super::hitting_set::HittingSet;
use super::oracle::{RankOracle, Rounded};
use super::{black_box, control, increment, rounding};
use crate::error::Result;
use crate::tools::arithmetic::{Extension, FiniteField, Wide};

use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use ncrank_certs::internal::Step;
use ncrank_certs::{Limits, Statement};

const PRIME: u64 = (1 << 61) - 1;
const SKEW: &str = "0, x, y\n-x, 0, z\n-y, -z, 0";

fn with_matrix<F: FiniteField>(field: &F, text: &str, test: impl FnOnce(&Reduced<F>)) {
    let statement = Statement::read(text.as_bytes(), None, &Limits::default()).unwrap();
    let (pencil, monitor) = (Pencil::of(statement.parts()).unwrap(), Monitor::default());
    test(&Reduced::new(field.clone(), &pencil, &monitor).unwrap());
}

fn word<F: FiniteField>(matrix: &Reduced<F>, witness: &Witness<F::Element>) -> Option<Vec<Step>> {
    super::nonzero_word(matrix, witness).unwrap()
}

fn sparse_witness<F: FiniteField>(
    field: &F,
    variables: usize,
    size: usize,
    random: &mut Random,
) -> Witness<F::Element> {
    Witness::from_fn(variables, size, |_, _, _| {
        field.element((random.below(2 * size as u64) == 0).into())
    })
}

/// At zero this is [[I - L, A], [B, C]] as it stands, and its Schur complement is -(x*y*z + y*y*z*z).
#[test]
fn the_monomial_is_a_shortest_one_with_a_nonzero_coefficient() {
    let text = "1, -y, 0, 0, 0, 0\n0, 1, 0, 0, 0, z\n0, 0, 1, -y, 0, 0\n0, 0, 0, 1, -z, 0\n0, 0, 0, 0, 1, z\nx, 0, y, 0, 0, 0";
    let letters = |text: &str, expected: Option<&[u32]>| {
        with_matrix(&Wide::new(PRIME), text, |matrix| {
            let found = word(matrix, &Witness::from_fn(3, 1, |_, _, _| 0));
            assert_eq!(
                found
                    .map(|word| word.iter().map(|step| step.variable).collect::<Vec<_>>())
                    .as_deref(),
                expected
            );
        });
    };
    letters(text, Some(&[1, 2, 3]));
    // One path spells x*y*z, and then a second one cancels it.
    letters("1, -y, 0, 0\n0, 1, 0, z\n0, 0, 1, -z\nx, 0, 0, 0", Some(&[1, 2, 3]));
    letters("1, -y, -y, 0\n0, 1, 0, z\n0, 0, 1, -z\nx, 0, 0, 0", None);
}

/// The path automaton isolates the word's coefficient, so the rank grows exactly if that is nonzero.
#[test]
fn the_increment_raises_the_rank() {
    let (field, mut random, mut raised) = (Wide::new(PRIME), Random::new(2, ""), 0);
    for text in [SKEW, "x, y, 1\nz, 0, 0\n0, x + z, y", "x, y, z, 0\ny, 0, 0, z\n0, z, 0, x"] {
        with_matrix(&field, text, |matrix| {
            for size in [1, 1, 1, 2, 2, 3].repeat(10) {
                let witness = sparse_witness(&field, 3, size, &mut random);
                let rank = matrix.rank(&witness).unwrap();
                // Each of the three matrices has noncommutative rank 3.
                assert_eq!(word(matrix, &witness).is_none(), rank == 3 * size);
                if let Some(word) = word(matrix, &witness).filter(|_| rank.is_multiple_of(size)) {
                    let larger = increment::by_word(&field, &witness, &word);
                    assert_eq!(larger.size, size * (word.len() + 1));
                    assert!(matrix.rank(&larger).unwrap() > rank / size * larger.size);
                    raised += 1;
                }
            }
        });
    }
    assert!(raised > 50);
}

fn rounds_up<F: FiniteField>(field: &F) {
    let mut random = Random::new(4, "");
    for size in 2..=9 {
        let mut uneven = 0;
        for text in [SKEW, "x, 1\ny, z", "x, y, 0, z\n0, z, x, 0"].repeat(5) {
            with_matrix(field, text, |matrix| {
                let witness = sparse_witness(field, 3, size, &mut random);
                let before = matrix.rank(&witness).unwrap();
                let Rounded { witness, rank } = rounding::round(matrix, witness).unwrap();
                assert_eq!((witness.size, matrix.rank(&witness).unwrap()), (size, rank * size));
                assert!(rank >= before.div_ceil(size));
                uneven += usize::from(!before.is_multiple_of(size));
            });
        }
        assert!(uneven > 0, "no witness of size {size} needed rounding");
    }
}

#[test]
fn rounding_reaches_the_next_multiple_at_every_size_and_characteristic() {
    rounds_up(&Wide::new(PRIME));
    rounds_up(&Extension::new(2, 8).unwrap());
    rounds_up(&Extension::new(3, 4).unwrap());
}

#[test]
fn control_ends_at_size_r_plus_one() {
    let (field, mut random) = (Wide::new(PRIME), Random::new(6, ""));
    with_matrix(&field, SKEW, |matrix| {
        for size in 5..=10 {
            let start =
                rounding::round(matrix, sparse_witness(&field, 3, size, &mut random)).unwrap();
            let at_least = start.rank;
            let Rounded { witness, rank } = control::shrink(matrix, start).unwrap();
            assert!(rank >= at_least && witness.size <= rank + 1);
            assert_eq!(matrix.rank(&witness).unwrap(), rank * witness.size);
        }
    });
}

/// The permutation that reverses 4 indices has a corner of rank 2. For six copies of x that is 12,
/// too little to round up to 6*3, so cutting the witness itself would lose rank.
#[test]
fn control_does_not_need_a_good_corner_to_start_with() {
    let field = Wide::new(PRIME);
    let diagonal =
        (1..=6).fold("size: 6 x 6".into(), |text: String, i| text + &format!("\n({i}, {i}) = x"));
    with_matrix(&field, &diagonal, |matrix| {
        let witness = Witness::from_fn(1, 4, |_, a, b| u64::from(a + b == 3));
        assert_eq!(matrix.rank(&witness.corner()).unwrap(), 12);
        let shrunk = control::shrink(matrix, Rounded { witness, rank: 6 }).unwrap();
        assert_eq!((shrunk.rank, shrunk.witness.size), (6, 1));
    });
}

/// The coefficients, by word, of every program of width 2 and depth 2 in two letters whose edges
/// have weights -1, 0 and 1, and of every one of depth 4 whose edges are one letter or nothing.
fn small_programs() -> Vec<(usize, Vec<i64>)> {
    let digits = |count: u32| {
        (0..3i64.pow(count))
            .map(move |n| (0..count).map(|k| n / 3i64.pow(k) % 3).collect::<Vec<_>>())
    };
    let shallow = digits(8).map(|w| {
        (
            1,
            (0..4)
                .map(|word| {
                    (0..2)
                        .map(|node| (w[4 * node + word / 2] - 1) * (w[4 * node + 2 + word % 2] - 1))
                        .sum()
                })
                .collect(),
        )
    });
    // Two parallel paths, of which the second is subtracted.
    let spells =
        |path: &[i64], word: i64| i64::from((0..4).all(|j| path[j] == 1 + (word >> (3 - j) & 1)));
    let deep = digits(8)
        .map(|w| (2, (0..16).map(|word| spells(&w[..4], word) - spells(&w[4..], word)).collect()));
    shallow.chain(deep).collect()
}

#[test]
fn the_hitting_set_hits_every_nonzero_program_of_a_small_class() {
    let field = Wide::new(PRIME);
    let points = [1, 2].map(|levels| {
        let set = HittingSet::new(&field, 2, 2, levels).unwrap();
        assert!(set.is_complete);
        (0..3).flat_map(|radius| set.shell(radius)).collect::<Vec<_>>()
    });
    assert_eq!((points[0].len(), points[1].len()), (9, 27));
    for (levels, coefficients) in small_programs() {
        let value = |point: &Vec<u64>| {
            let monomial =
                |word: usize| {
                    point.iter().rev().enumerate().fold(1, |x, (j, y)| {
                        field.multiply(x, field.power(*y, (word >> j & 1) as u64))
                    })
                };
            (0..).zip(&coefficients).fold(0, |sum, (word, c)| {
                field.add(sum, field.multiply(field.integer(*c), monomial(word)))
            })
        };
        let is_hit = points[levels - 1].iter().any(|point| value(point) != 0);
        assert_eq!(is_hit, coefficients.iter().any(|c| *c != 0), "{coefficients:?}");
    }
}

/// The span lemma, level by level: along the curve, the values of a product of matrices span all its
/// coefficients. A single point, or a curve through too few, spans less.
#[test]
fn the_values_along_a_curve_span_the_coefficients() {
    let (field, mut random, width) = (Wide::new(PRIME), Random::new(1, ""), 3);
    let times = |a: &Vec<u64>, b: &Vec<u64>| -> Vec<u64> {
        let entry = |i: usize, j: usize| {
            (0..width).fold(0, |sum, k| {
                field.add(sum, field.multiply(a[i * width + k], b[k * width + j]))
            })
        };
        (0..width * width).map(|at| entry(at / width, at % width)).collect()
    };
    let mut ranks = std::collections::BTreeSet::new();
    for levels in [1, 2, 3].repeat(12) {
        let (set, zeros) = (HittingSet::new(&field, 2, width, levels).unwrap(), random.below(3));
        let mut matrix = || -> Vec<u64> {
            (0..width * width).map(|_| random.below(5).saturating_sub(zeros)).collect()
        };
        let layers: Vec<_> = (0..1 << levels).map(|_| [matrix(), matrix()]).collect();
        let word = |word: usize| {
            layers
                .iter()
                .enumerate()
                .map(|(j, layer)| layer[word >> j & 1].clone())
                .reduce(|a, b| times(&a, &b))
                .unwrap()
        };
        let value = |t: u64| {
            let point = set.point(&[&[t][..], &vec![0; levels]].concat());
            let factor = |(layer, y): (&[Vec<u64>; 2], u64)| {
                layer[0]
                    .iter()
                    .zip(&layer[1])
                    .map(|(a, b)| field.add(*a, field.multiply(*b, y)))
                    .collect()
            };
            layers.iter().zip(point).map(factor).reduce(|a, b| times(&a, &b)).unwrap()
        };
        let rank = |rows: Vec<Vec<u64>>| crate::tools::linalg::dense::timed_rank(&rows, PRIME).1;
        let coefficients = rank((0..1 << layers.len()).map(word).collect());
        assert_eq!(rank((0..20).map(value).collect()), coefficients);
        ranks.insert(coefficients);
    }
    assert!(ranks.contains(&9) && ranks.len() > 2, "{ranks:?}");
}

/// For two letters, width 1 and depth 2, the degree bound is 4 and each alpha has 32 values.
#[test]
fn the_hitting_set_has_the_size_that_the_docs_give() {
    let set = HittingSet::new(&Wide::new(PRIME), 2, 1, 1).unwrap();
    assert_eq!((0..set.shells()).flat_map(|radius| set.shell(radius)).count(), 4 * 32);
}

/// The 1 x 1 matrix x*y - y*x, which no `Reduced` stands behind.
struct Commutator(Wide);

impl RankOracle<Wide> for Commutator {
    fn field(&self) -> &Wide {
        &self.0
    }

    fn rank(&self, witness: &Witness<u64>) -> Result<usize> {
        let (field, d, columns) =
            (&self.0, witness.size, witness.refilled(|x, a, b| witness.row(x, b)[a]));
        let product =
            |first, second, a, b| field.dot(witness.row(first, a), columns.row(second, b));
        let entry = |a, b| (b as u32, field.subtract(product(0, 1, a, b), product(1, 0, a, b)));
        let rows =
            (0..d).map(|a| (0..d).map(|b| entry(a, b)).filter(|e| e.1 != 0).collect()).collect();
        // Two auxiliary rows, as in its linear matrix.
        Ok(2 * d + crate::tools::linalg::Lu::new(field, rows, d, &Monitor::default())?.rank())
    }
}

#[test]
fn the_black_box_increment_needs_only_ranks() {
    let oracle = Commutator(Wide::new(PRIME));
    let start = Rounded { witness: Witness::from_fn(2, 1, |_, _, _| 0), rank: 2 };
    let raised = black_box::increment(&oracle, &start).unwrap();
    assert!(oracle.rank(&raised).unwrap() > 2 * raised.size);
}
