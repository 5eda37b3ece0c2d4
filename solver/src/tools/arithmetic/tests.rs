use super::kernel::Kernel;
use super::*;
use crate::tools::random::Random;
use crate::tools::tuning::DEPTH;

/// Compares the fast paths of a prime field with plain 128-bit arithmetic.
fn agrees_with_naive<F: FiniteField>(field: &F, (height, depth, width): (usize, usize, usize)) {
    let (prime, mut random) = (field.order(), Random::new(7, ""));
    // The two residues around p/2 are the extremes of the balanced form.
    let (low, high) = (prime / 2, (prime / 2 + 1) % prime);
    let fills = [
        (None, None),
        (Some(low), Some(low)),
        (Some(low), Some(high)),
        (Some(prime - 1), Some(prime - 1)),
    ];
    for (in_a, in_b) in fills {
        let mut matrix = |rows, cols, fill: Option<u64>| -> Vec<Vec<F::Element>> {
            let mut entry = || field.element(fill.unwrap_or_else(|| random.below(prime)));
            (0..rows).map(|_| (0..cols).map(|_| entry()).collect()).collect()
        };
        let (a, b, mut c) =
            (matrix(height, depth, in_a), matrix(depth, width, in_b), matrix(height, width, None));
        let wide = |x: F::Element| u128::from(x.into());
        let expected = |i: usize, j: usize| {
            let p = u128::from(prime);
            field.element(
                (0..depth)
                    .fold(wide(c[i][j]), |sum, k| (sum + (p - wide(a[i][k])) * wide(b[k][j])) % p)
                    as u64,
            )
        };
        let expected: Vec<Vec<_>> =
            (0..height).map(|i| (0..width).map(|j| expected(i, j)).collect()).collect();

        let (mut by_rows, mut sums) = (c[0].clone(), vec![F::Sum::default(); width]);
        for (factor, row) in a[0].iter().zip(&b) {
            field.subtract_multiple(&mut by_rows, *factor, row);
            field.accumulate_row(&mut sums, *factor, row);
        }
        let by_sums: Vec<_> =
            c[0].iter().zip(sums).map(|(c, sum)| field.subtract(*c, field.settle(sum))).collect();
        let mut rows: Vec<_> = c.iter_mut().map(Vec::as_mut_slice).collect();
        let [a, b] = [&a, &b].map(|matrix| matrix.iter().map(Vec::as_slice).collect::<Vec<_>>());
        field.subtract_product(&mut rows, &a, &b);
        let same = c == expected && by_rows == expected[0] && by_sums == expected[0];
        assert!(
            same,
            "{height} x {depth} x {width} modulo {prime}, filled with {in_a:?} and {in_b:?}"
        );
    }
}

const SHAPES: [(usize, usize, usize); 7] = [
    (1, 1, 1),
    (5, 2, 15),
    (6, 63, 16),
    (7, DEPTH, 33),
    (49, DEPTH - 1, 63),
    (13, 64, 65),
    (2, 3, 1030),
];

#[test]
fn every_kernel_agrees_with_the_naive_product() {
    for (kernel, shape) in
        Kernel::available().flat_map(|kernel| SHAPES.map(|shape| (kernel, shape)))
    {
        for prime in [2, 3, 251, 4099, 8191] {
            agrees_with_naive(&Narrow::new(prime).unwrap().with_kernel(kernel), shape);
        }
        // Modulo 1_717_986_953, 2^32 is near p/2, which makes folded sums the largest.
        for prime in [8209, 65_521, 11_863_279, 11_863_289, 1_717_986_953, (1 << 31) - 1] {
            agrees_with_naive(&Medium::new(prime).unwrap().with_kernel(kernel), shape);
        }
    }
    for shape in SHAPES {
        [2, (1 << 31) + 11, (1 << 63) - 25]
            .into_iter()
            .for_each(|prime| agrees_with_naive(&Wide::new(prime), shape));
    }
}

#[test]
fn extensions_are_fields_and_their_matrices_multiply_alike() {
    let mut random = Random::new(1, "");
    // The last three are too large for tables.
    for (prime, degree) in [(2, 2), (2, 8), (3, 3), (3, 6), (7, 2), (2, 20), (8191, 2), (5, 9)] {
        let (field, base) = (Extension::new(prime, degree).unwrap(), Wide::new(prime));
        for _ in 0..50 {
            let [a, b, c] = [(); 3].map(|()| 1 + random.below(field.order() - 1));
            assert_eq!(field.multiply(a, field.invert(a)), 1, "GF({prime}^{degree})");
            assert_eq!(field.add(a, field.negate(a)), 0);
            assert_eq!(
                field.multiply(a, field.add(b, c)),
                field.add(field.multiply(a, b), field.multiply(a, c))
            );
            let (x, y) = (field.matrix(a), field.matrix(b));
            let column = |j: usize| y.iter().map(|row| row[j]).collect::<Vec<_>>();
            let product: Vec<Vec<_>> = x
                .iter()
                .map(|row| (0..y.len()).map(|j| base.dot(row, &column(j))).collect())
                .collect();
            assert_eq!(product, field.matrix(field.multiply(a, b)));
        }
    }
}

#[test]
fn the_frobenius_map_has_the_order_of_the_degree() {
    for (prime, degree) in
        [2, 3, 8191, (1 << 61) - 1].into_iter().flat_map(|p| (2..=12).map(move |l| (p, l)))
    {
        let extension = Quotient::new(&Wide::new(prime), degree);
        let orbit =
            std::iter::successors(Some(extension.basis(1)), |x| Some(extension.frobenius(x)));
        assert_eq!(
            orbit.skip(1).position(|x| x == extension.basis(1)),
            Some(degree - 1),
            "GF({prime}^{degree})"
        );
    }
}
