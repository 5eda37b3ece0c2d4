use super::matching::{self, Pattern};
use super::*;
use crate::tools::arithmetic::{FiniteField, with_prime_field};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use std::collections::BTreeSet;

/// A matrix of the given rank: a partial identity, scrambled by so many elementary operations.
fn planted<F: FiniteField>(
    field: &F,
    (m, n, rank): (usize, usize, usize),
    mixing: usize,
    random: &mut Random,
) -> Vec<Vec<F::Element>> {
    let mut matrix = vec![vec![field.zero(); n]; m];
    (0..rank).for_each(|k| matrix[m - 1 - k][k * n / rank] = field.one());
    for _ in 0..mixing {
        let [i, k, j, l] = [m, m, n, n].map(|size| random.below(size as u64) as usize);
        let factor = field.element(random.below(field.order()));
        if i != k {
            let source = matrix[k].clone();
            field.subtract_multiple(&mut matrix[i], factor, &source);
        }
        matrix.iter_mut().filter(|_| j != l).for_each(|row| row[j] = field.add(row[j], row[l]));
    }
    matrix
}

/// The rank, L*U, the kernel and solving, against dense arithmetic.
fn factors_correctly<F: FiniteField>(field: &F, matrix: &[Vec<F::Element>], rank: usize) {
    let width = matrix[0].len();
    let sparse = |row: &Vec<F::Element>| -> Row<_> {
        (0..).zip(row.iter().copied()).filter(|e| e.1 != field.zero()).collect()
    };
    let combination = |factors: &[(u32, F::Element)], rows: &[Vec<F::Element>]| {
        let mut sum = vec![field.zero(); width];
        factors.iter().for_each(|(i, x)| {
            field.subtract_multiple(&mut sum, field.negate(*x), &rows[*i as usize])
        });
        sum
    };
    let lu =
        Lu::new(field, matrix.iter().map(sparse).collect(), width, &Monitor::default()).unwrap();
    assert_eq!(lu.rank(), rank, "{} x {width} modulo {}", matrix.len(), field.order());

    let mut upper = vec![vec![field.zero(); width]; rank];
    for (place, (dense, row)) in upper.iter_mut().zip(&lu.upper.rows).enumerate() {
        assert!(
            row.tail
                .entries()
                .all(|(j, _)| lu.upper.place(j).is_none_or(|later| later as usize > place))
        );
        row.tail
            .entries()
            .chain([(row.column, row.pivot)])
            .for_each(|(j, x)| dense[j as usize] = x);
    }
    let mut sums = lu.accumulator();
    for (i, row) in matrix.iter().enumerate() {
        let own = lu
            .pivot_rows
            .iter()
            .position(|pivot| *pivot as usize == i)
            .map(|k| (k as u32, field.one()));
        let factors: Row<_> =
            lu.lower[i].iter().copied().chain(lu.dense_lower[i].entries()).chain(own).collect();
        assert!(factors.is_sorted_by(|a, b| a.0 < b.0) && combination(&factors, &upper) == *row);
    }
    for i in lu.free_rows().into_iter().take(5) {
        assert!(
            sparse(&combination(&lu.kernel_vector(&[(i, field.one())], &mut sums), matrix))
                .is_empty()
        );
        let row = &matrix[i as usize];
        assert!(combination(&lu.solve(&sparse(row), &mut sums).unwrap(), matrix) == *row);
    }
    if let Some(column) = (0..width as u32).find(|column| lu.upper.place(*column).is_none()) {
        assert!(lu.solve(&[(column, field.one())], &mut sums).is_none());
    }
}

#[test]
fn planted_ranks_are_found_from_sparse_to_dense() {
    let mut random = Random::new(3, "");
    let shapes = [
        (1, 1, 0),
        (1, 5, 1),
        (9, 7, 7),
        (17, 16, 15),
        (63, 65, 40),
        (129, 127, 127),
        (150, 270, 129),
        (270, 140, 17),
    ];
    for prime in [2, 8191, 65_521, (1 << 61) - 1] {
        for (shape, mixing) in
            shapes.into_iter().flat_map(|shape| [0, 1, 2, 8].map(|k| (shape, k * shape.0)))
        {
            with_prime_field!(prime, |field| factors_correctly(
                &field,
                &planted(&field, shape, mixing, &mut random),
                shape.2
            ));
        }
    }
}

#[test]
fn long_rows_catch_up() {
    // A bidiagonal matrix of full rank, below three long rows of which two are equal.
    let field = crate::tools::arithmetic::Wide::new(101);
    let mut matrix: Vec<Vec<u64>> =
        (0..700).map(|i| (0..703).map(|j| u64::from(j == i || j == i + 1)).collect()).collect();
    let long = |last: u64| (0..703).map(|j| if j < 702 { 1 } else { last }).collect::<Vec<_>>();
    matrix.splice(..0, [long(1), long(2), long(1)]);
    factors_correctly(&field, &matrix, 702);
}

#[test]
fn a_matching_and_a_cover_of_one_size_prove_each_other_best() {
    let mut random = Random::new(5, "");
    for round in 0..300 {
        let (m, n, density) =
            (1 + random.below(60) as u32, 1 + random.below(60) as u32, 1 + round % 5);
        let rows: Vec<Vec<u32>> =
            (0..m).map(|_| (0..n).filter(|_| random.below(n.into()) < density).collect()).collect();
        let pattern =
            Pattern::new(n as usize, rows.iter().map(|row| row.iter().flat_map(|j| [*j, *j])));
        let found = matching::maximum(&pattern, &Monitor::default()).unwrap();
        let columns: std::collections::HashSet<_> = found.pairs.iter().map(|pair| pair.1).collect();
        assert!(
            columns.len() == found.pairs.len()
                && found.pairs.iter().all(|(i, j)| rows[*i as usize].contains(j))
        );
        assert!(
            found
                .uncovered_rows
                .iter()
                .flat_map(|i| &rows[*i as usize])
                .all(|j| !found.uncovered_columns.contains(j))
        );
        assert_eq!(
            found.pairs.len() + found.uncovered_rows.len() + found.uncovered_columns.len(),
            (m + n) as usize
        );
    }
}

#[test]
fn a_hidden_block_triangular_form_keeps_its_factors_sparse() {
    let (field, mut random, size) =
        (crate::tools::arithmetic::Wide::new((1 << 61) - 1), Random::new(8, ""), 2000);
    // Blocks of 5 x 5, and in each row two entries further right. 777 scrambles the columns.
    let row = |i: u64| {
        let start = i / 5 * 5;
        let later: Vec<_> = (0..2)
            .filter(|_| start + 5 < size)
            .map(|_| start + 5 + random.below(size - start - 5))
            .collect();
        let columns: BTreeSet<_> =
            (start..start + 5).chain(later).map(|j| j * 777 % size).collect();
        columns.into_iter().map(|j| (j as u32, 1 + random.below(1 << 60))).collect()
    };
    let lu =
        Lu::new(&field, (0..size).map(row).collect(), size as usize, &Monitor::default()).unwrap();
    assert_eq!(lu.rank(), size as usize);
    // A row of U has at most the entries of its block's five rows. Only the last rows are dense.
    let is_long = |row: &&echelon::PivotRow<u64>| row.tail.entries().count() > 5 + 10;
    assert!(lu.upper.rows.iter().filter(is_long).count() < 50);
}

#[test]
fn chains_in_an_echelon_form_are_shortened() {
    let field = crate::tools::arithmetic::Wide::new(101);
    let (mut span, mut sums) = (Echelon::new(&field, 1000), Accumulator::new(&field, 1000));
    for column in 1..1000 {
        let vector = [(0, 1), (column, 1)];
        assert!(span.reduce(&vector, &mut sums).multipliers.len() < 30);
        assert!(span.insert(&vector, |j| j, &mut sums) && !span.insert(&vector, |j| j, &mut sums));
    }
}

#[test]
fn a_chain_whose_reduced_form_is_dense_stays_sparse() {
    // Row k is e(k) + e(k + 1) + e(n + k). Reduced, it has all the columns from n + k on.
    let (field, n) = (crate::tools::arithmetic::Wide::new(101), 1000);
    let (mut span, mut sums) = (Echelon::new(&field, 2000), Accumulator::new(&field, 2000));
    (0..n - 1).for_each(|k| span.push(vec![(k, 1), (k + 1, 1), (n + k, 1)], 0));
    sums.add(1, &[(0, 1)]);
    assert_eq!(span.remainder_of(&mut sums).len(), n as usize);
    assert!(span.rows.iter().map(|row| row.tail.stored()).sum::<usize>() < 10 * n as usize);
}

#[test]
fn a_graph_is_matched_by_its_edges() {
    // A cycle of even length, numbered out of order.
    let (n, name) = (100, |k: u32| k * 37 % 100);
    let mut rows = vec![Vec::new(); n as usize];
    (0..n).for_each(|k| rows[name(k) as usize] = vec![name(k + 1), name(k + n - 1)]);
    let pattern = Pattern::new(n as usize, rows.iter().map(|row| row.iter().copied()));
    let pairs = matching::maximum(&pattern, &Monitor::default()).unwrap().pairs;
    assert!(pairs.len() == n as usize && pairs.iter().all(|(i, j)| pairs.contains(&(*j, *i))));
}

#[test]
fn an_accumulator_gives_the_sum_however_full_it_gets() {
    let (field, mut random) = (crate::tools::arithmetic::Wide::new(5), Random::new(2, ""));
    let mut sums = Accumulator::new(&field, 600);
    for round in 0..400 {
        let (mut expected, first, span) = (vec![0; 600], random.below(300), 1 + random.below(300));
        for _ in 0..round % 7 {
            let count = random.below(1 + round / 4);
            let columns =
                BTreeSet::from_iter((0..count).map(|_| (first + random.below(span)) as u32));
            let row = Row::from_iter(columns.into_iter().map(|j| (j, 1 + random.below(4))));
            row.iter().for_each(|(j, x)| expected[*j as usize] += 3 * x);
            sums.add_line(3, &Line::new(row));
        }
        let expected = (0..).zip(expected.into_iter().map(|x| x % 5)).filter(|entry| entry.1 != 0);
        assert_eq!(sums.finish(), Row::from_iter(expected));
    }
}
