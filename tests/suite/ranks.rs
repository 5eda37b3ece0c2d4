//! Ranks that are known from a construction, a theorem or another algorithm.

use crate::support::matrices::{Matrix, koszul};
use crate::support::{Dice, FIELDS, every_way, options, oracle, proved, rank, statement};
use ncrank::{Method, Options};

#[test]
fn planted_ranks_survive_changes_of_basis() {
    let mut dice = Dice::new(1);
    for field in FIELDS.repeat(8) {
        let (a, b) = (dice.below(12), dice.below(12));
        let (rows, cols) = (a + b + 1 + dice.below(5), a + b + 1 + dice.below(5));
        let mut matrix = Matrix::covered(rows, cols, (a, b), &mut dice);
        let skews = dice.below(3);
        (0..skews).for_each(|_| matrix = matrix.direct_sum(&Matrix::skew()));
        assert_eq!(
            rank(&matrix.hidden(&mut dice).text(), field),
            a + b + 3 * skews,
            "over {field}"
        );
    }
}

#[test]
fn transposition_keeps_the_rank_and_direct_sums_add_it() {
    let mut dice = Dice::new(2);
    for field in FIELDS.repeat(10) {
        let [first, second] =
            [(); 2].map(|()| Matrix::random(1 + dice.below(5), 1 + dice.below(5), &mut dice));
        let [r, s] = [&first, &second]
            .map(|matrix| oracle::rank(&statement(&matrix.text(), field), &mut dice).unwrap());
        assert_eq!(rank(&first.text(), field), r);
        assert_eq!(rank(&first.transposed().text(), field), r);
        assert_eq!(rank(&first.direct_sum(&second).hidden(&mut dice).text(), field), r + s);
    }
}

#[test]
fn all_methods_and_kinds_of_evidence_agree() {
    let mut dice = Dice::new(3);
    for (round, field) in FIELDS.repeat(6).into_iter().enumerate() {
        let mut matrix = Matrix::random(1 + dice.below(3), 1 + dice.below(3), &mut dice);
        matrix = matrix.direct_sum(&if round % 4 == 0 {
            Matrix::skew()
        } else {
            Matrix::covered(3, 3, (1, 1), &mut dice)
        });
        let problem = statement(&matrix.hidden(&mut dice).text(), field);
        let expected = oracle::rank(&problem, &mut dice).unwrap();
        for options in every_way(field) {
            assert_eq!(
                proved(&problem, &options).unwrap().rank(),
                expected,
                "{options:?}\n{problem}"
            );
        }
    }
}

#[test]
fn graphs_have_their_matching_numbers() {
    let mut dice = Dice::new(4);
    for (field, size) in [("Q", 8), ("Q", 40), ("Q", 400), ("2", 30), ("2", 320), ("65521", 350)] {
        let mut edges: Vec<_> = (0..size + size / 4)
            .map(|_| (dice.below(size), dice.below(size)))
            .filter(|(i, j)| i < j)
            .collect();
        edges.extend([
            (0, 1),
            (1, 2),
            (0, 2),
            (size, size + 1),
            (size + 1, size + 2),
            (size, size + 2),
        ]);
        edges.sort_unstable();
        edges.dedup();
        let (size, lines) = (size + 3, |line: fn(usize, usize) -> String| {
            edges.iter().map(|(i, j)| line(i + 1, j + 1)).collect::<String>()
        });
        let edmonds = lines(|i, j| format!("({i}, {j}) = e{i}_{j}\n"));
        let tutte = lines(|i, j| format!("({i}, {j}) = e{i}_{j}\n({j}, {i}) = -e{i}_{j}\n"));
        let both_ways: Vec<_> = edges.iter().flat_map(|&(i, j)| [(i, j), (j, i)]).collect();
        for (entries, edges) in [(edmonds, &edges), (tutte, &both_ways)] {
            let text = format!("size: {size} x {size}\n{entries}");
            assert_eq!(
                rank(&text, field),
                oracle::matching_number(size, size, edges),
                "{size} over {field}"
            );
        }
    }
}

#[test]
fn koszul_maps_have_full_rank_and_a_lower_commutative_rank() {
    for (p, size, commutative) in [(1, 3, 2), (2, 10, 6), (3, 35, 20)] {
        let problem = statement(&koszul(p), "Q");
        let solution = ncrank::solve(problem.clone(), &Options::default()).unwrap();
        assert_eq!(
            (solution.certificate.dimension(), solution.commutative_rank),
            (p as usize + 1, Some(commutative))
        );
        for method in [Method::Auto, Method::Paper] {
            assert_eq!(proved(&problem, &options(|o| o.method = method)).unwrap().rank(), size);
        }
    }
}

#[test]
fn a_small_field_needs_no_scalar_witness() {
    // Every element of GF(5) is a root of one diagonal entry.
    let text = (1..=5)
        .fold("size: 5 x 5\n".to_owned(), |text, i| text + &format!("({i}, {i}) = x + {i}\n"));
    for options in every_way("5") {
        let certificate = proved(&statement(&text, "5"), &options).unwrap();
        assert!(certificate.rank() == 5 && certificate.dimension() > 1);
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    // It is divisible by every prime that the search takes first, and by the paper's first few.
    let is_prime = |n: &u64| ncrank_certs::internal::is_prime(*n);
    let primes = (2..8192)
        .filter(is_prime)
        .chain((1 << 30..).filter(is_prime).take(4))
        .chain((1 << 62..).filter(is_prime).take(2));
    let product = primes.map(|prime| prime.to_string()).collect::<Vec<_>>().join("*");
    let cases = [
        ("x, x\nx, x + P*x", 2),
        ("x, P*y\n2x, 2*P*y", 1),
        ("P*x, x\nP*y, y", 1),
        ("x, y\nP*x, P*y", 1),
        ("x, 0, 0\nP*y, 0, 0\nx, z, z", 2),
        ("x/(P), 1\nx, P", 1),
        ("0, x, P*y\n-x, 0, z\n-P*y, -z, 0", 3),
    ];
    for (text, expected) in cases {
        let problem = statement(&text.replace('P', &product), "Q");
        for options in every_way("Q") {
            assert_eq!(proved(&problem, &options).unwrap().rank(), expected, "{text}, {options:?}");
        }
    }
}

#[test]
fn a_long_chain_closes() {
    // The Kronecker block of size k x (k + 1) and its transpose, with rows added in pairs.
    let k = 150;
    let mut matrix =
        Matrix::from_fn(k, k + 1, |i, j| [0, i64::from(j == i), i64::from(j == i + 1), 0]);
    matrix = matrix.direct_sum(&matrix.transposed());
    for (i, j) in (0..k).flat_map(|i| (0..=2 * k).map(move |j| (i, j))) {
        matrix.0[2 * k - i][j] =
            std::array::from_fn(|v| matrix.0[2 * k - i][j][v] + matrix.0[i][j][v]);
    }
    assert_eq!(rank(&matrix.text(), "Q"), 2 * k);
    assert_eq!(rank(&matrix.transposed().text(), "Q"), 2 * k);
}

#[test]
fn many_triangles_over_gf2_need_only_size_two() {
    let triangle = |at: usize| [(0, 1), (0, 2), (1, 2)].map(|(i, j)| (at + i, at + j));
    let edge = |(i, j)| format!("({i}, {j}) = e{i}_{j}\n({j}, {i}) = -e{i}_{j}\n");
    let edges: String = (1..=900).step_by(3).flat_map(triangle).map(edge).collect();
    let certificate =
        proved(&statement(&format!("size: 900 x 900\n{edges}"), "2"), &Options::default()).unwrap();
    assert_eq!((certificate.rank(), certificate.dimension()), (900, 2));
}

#[test]
fn degenerate_matrices() {
    for (text, expected) in [
        ("0", 0),
        ("0, 0, 0\n0, 0, 0", 0),
        ("5", 1),
        ("1, 2\n2, 4", 1),
        ("x\n2x\n1 - y", 1),
        ("size: 40 x 900\n(7, 800) = x", 1),
    ] {
        for options in every_way("Q") {
            assert_eq!(proved(&statement(text, "Q"), &options).unwrap().rank(), expected, "{text}");
        }
    }
}

#[test]
fn the_paper_ignores_the_seed() {
    let problem = statement(&koszul(2), "Q");
    let bytes = |method, seed| {
        proved(&problem, &options(|o| (o.method, o.seed) = (method, seed))).unwrap().encode()
    };
    assert!(bytes(Method::Paper, 0) == bytes(Method::Paper, 1));
    assert!(
        bytes(Method::Auto, 0) == bytes(Method::Auto, 0)
            && bytes(Method::Auto, 0) != bytes(Method::Auto, 1)
    );
}

#[test]
fn a_search_can_be_stopped() {
    let cancelled = options(|o| o.progress.cancel());
    for options in [cancelled, options(|o| o.time_limit = Some(Default::default()))] {
        let error = ncrank::solve(statement(&koszul(2), "Q"), &options).unwrap_err();
        assert!(matches!(error, ncrank::Error::Stopped { lower: 0, upper: 10, .. }), "{error}");
    }
}

/// These are large enough for the kinds of witness and the routes of the test to take turns.
#[test]
fn large_sparse_matrices_have_their_rank_on_any_number_of_threads() {
    let (n, mut dice) = (3001, Dice::new(7));
    let listed = |terms: Vec<(usize, usize, String)>, is_transposed: bool| {
        let mut entries = std::collections::BTreeMap::<_, String>::new();
        for (i, j, term) in terms {
            *entries
                .entry(if is_transposed { (j + 1, i + 1) } else { (i + 1, j + 1) })
                .or_default() += &term;
        }
        entries.iter().fold(format!("size: {n} x {n}\n"), |text, (place, sum)| {
            text + &format!("{place:?} = {sum}\n")
        })
    };
    // A connected graph with a variable for each edge, whose rows sum to zero.
    let edges = (1..2 * n).map(|k| if k < n { (k, dice.below(k)) } else { (k - n, dice.below(n)) });
    let network: Vec<_> = edges
        .enumerate()
        .flat_map(|(k, (a, b))| {
            [(a, a, '+'), (b, b, '+'), (a, b, '-'), (b, a, '-')]
                .map(|(i, j, sign)| (i, j, format!("{sign} g{k}")))
        })
        .collect();
    // It sends palindromes to their opposites, of which there is one dimension less.
    let band =
        (0..n).flat_map(|a| (1..4).map(move |step| (a, step))).filter(|(a, step)| a + step < n);
    let band: Vec<_> = band
        .flat_map(|(a, k)| [(a, a + k, format!("+ x{k}")), (a + k, a, format!("- x{k}"))])
        .collect();
    // Over GF(2), each block is invertible at one point of four. The last row is empty.
    let block = |k: usize| {
        [
            (0, 0, format!("x{k}")),
            (0, 1, format!("y{k}")),
            (1, 0, format!("y{k} + 1")),
            (1, 1, format!("x{k} + y{k}")),
        ]
        .map(|(i, j, term)| (2 * k + i, 2 * k + j, term))
    };
    let blocks: Vec<_> = (0..n / 2).flat_map(block).collect();
    for (terms, field, is_transposed) in
        [(&network, "Q", false), (&network, "2", false), (&band, "Q", true), (&blocks, "2", true)]
    {
        let problem = statement(&listed(terms.clone(), is_transposed), field);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| proved(&problem, &Options::default()).unwrap())
        });
        assert!(one == three && one.rank() == n - 1 && one.dimension() == 1, "{field}");
    }
}

#[test]
fn the_deterministic_methods_wind_up_long_words() {
    for method in [Method::Paper, Method::HittingSet] {
        let certificate =
            proved(&statement("x^100 = 0", "Q"), &options(|o| o.method = method)).unwrap();
        assert_eq!((certificate.rank(), certificate.dimension()), (1, 1));
    }
}
