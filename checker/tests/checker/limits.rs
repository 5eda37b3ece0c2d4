//! Spec 9.

use crate::forge::*;
use ncrank_certs::internal::{Factorization, Formula, Limit, Meter, Node, Number, Sparse, Upper};
use ncrank_check::internal::verify;
use ncrank_check::{Certificate, Error, Limits, check};
use num_bigint::BigInt;

#[track_caller]
fn is_over(bytes: &[u8], limits: &Limits, name: &str) {
    match check(bytes, limits) {
        Err(Error::OverLimit(reason)) if reason.contains(&format!("--limit {name}=")) => {}
        other => panic!("expected the limit {name}, but got {:?}", other.map(|c| c.rank())),
    }
}

fn rank_zero(text: &str, d: u32) -> Certificate {
    certificate(text, 0, lower(d, &[], &[], &[], modular(&[], &[], 7)), transcript(&[]))
}

fn with_nodes(nodes: Vec<Node>) -> Vec<u8> {
    let bytes = changed(doubled(), |c| c.statement = statement("x*x")).encode();
    replaced(&bytes, "2/formulas", [Formula { row: 0, col: 0, nodes }])
}

/// Tiny files that ask for much, with the limit that stops each.
pub fn greedy() -> Vec<(Vec<u8>, &'static str)> {
    let (x, long) = (Node::Variable(1), Number::from(BigInt::from(1) << 300_000));
    let scaled_sum = [
        vec![x.clone(); 50_000],
        vec![Node::Sum(50_000), Node::Scale(long.clone()), Node::Inverse],
    ];
    vec![
        (rank_zero("size: 4000000000 x 4000000000", 1).encode(), "size"),
        (rank_zero("0", u32::MAX).encode(), "dimension"),
        (rank_zero("size: 20000000 x 1", 10_000).encode(), "memory"),
        (rank_zero("size: 10000000 x 1", 1).encode(), "memory"),
        (
            with_nodes(vec![
                x.clone(),
                Node::Power(u32::MAX),
                Node::Power(u32::MAX),
                Node::Power(u32::MAX),
            ]),
            "nodes",
        ),
        (with_nodes(vec![x.clone(), Node::Scale(long.clone()), Node::Power(100_000)]), "nodes"),
        (with_nodes([vec![x.clone()], vec![Node::Inverse; 100_000]].concat()), "nesting"),
        (
            with_nodes(vec![x, Node::Inverse, Node::Scale(long.clone()), Node::Scale(long)]),
            "digits",
        ),
        (with_nodes(scaled_sum.concat()), "memory"),
    ]
}

#[test]
fn small_files_buy_little() {
    for (bytes, name) in greedy() {
        is_over(&bytes, &Limits::default(), name);
    }
}

#[test]
fn each_limit_is_exact() {
    let product = rational(&[&[1], &[-3, 1]], &[&[-1, 3], &[0, 9]], &[1, 1]);
    let square_of_x = certificate("x^2", 1, lower(1, &[&[3]], &[0, 1], &[0, 1], product), full(2));
    let factors = modular(&[&[1], &[4, 1]], &[&[6, 3], &[0, 2]], 7);
    let long_scale =
        certificate("2^192*x^2", 1, lower(1, &[&[3]], &[0, 1], &[0, 1], factors), full(2));
    let many_variables = certificate("x + y + z", 1, corner(&[&[1], &[], &[]], 1), full(1));
    let cases = [
        (doubled(), "bytes", doubled().encode().len() as u64),
        (rank_zero("size: 3 x 5", 1), "size", 5),
        (rank_zero("size: 5 x 3", 1), "size", 5),
        (many_variables, "size", 3),
        (square_of_x.clone(), "size", 2),
        (rank_zero("0", 4), "dimension", 4),
        // 2^99 has 30 digits, and is 1 modulo 7.
        (certificate("2^99", 1, corner(&[], 1), full(1)), "digits", 30),
        (certificate("1/2^99", 1, corner(&[], 1), full(1)), "digits", 30),
        (square_of_x.clone(), "nesting", 1),
        (square_of_x, "nodes", 3),
        // x, scale 0, number 1, sum 2.
        (certificate("x^0", 1, corner(&[&[3]], 1), full(1)), "nodes", 4),
        // 2^192 has four words and is 1 modulo 7. With its denominator and its node, it counts six.
        (long_scale, "nodes", 9),
    ];
    for (certificate, name, needed) in cases {
        let mut limits = Limits::default();
        limits.set(name, needed).unwrap();
        assert_eq!(check(&certificate.encode(), &limits).as_ref(), Ok(&certificate), "{name}");
        limits.set(name, needed - 1).unwrap();
        is_over(&certificate.encode(), &limits, name);
    }
}

#[test]
fn a_transcript_pays_for_its_kernel() {
    let (bytes, mut limits) = (rank_zero("size: 100000 x 1", 1).encode(), Limits::default());
    assert!(check(&bytes, &limits).is_ok());
    limits.set("work", 0).unwrap();
    is_over(&bytes, &limits, "work");
}

/// A product of integers with n words each takes about n^2 steps, and must be paid for.
#[test]
fn long_products_are_paid_for() {
    let long: BigInt = BigInt::from(1) << (64 * 300);
    let left = big_integers(vec![vec![2 * &long, -&long]]);
    let right = big_integers(vec![vec![long.clone(), long.clone()], vec![0.into(), 1.into()]]);
    let (l, u) = (big_integers(vec![vec![long.clone()]]), big_integers(vec![vec![3 * &long]]));
    let factors = Factorization::Rational { l, u, denominators: numbers(vec![&long * &long]) };
    let by_subspace = changed(doubled(), |c| c.upper = Upper::Subspace { left, right });
    // 2^19200 is 1 modulo 7.
    let by_transcript =
        certificate("x, 2^19200\n2^19200*x, 2^38400", 1, corner(&[&[3]], 3), transcript(&[]));
    for certificate in
        [by_subspace, by_transcript, changed(doubled(), |c| c.lower.factorization = factors)]
    {
        let meter = Meter::new(&Limits::default(), 0);
        assert_eq!(verify(&certificate, &meter).map(drop), Ok(()));
        assert!(meter.peak(Limit::Work) > 300 * 300, "only {} steps", meter.peak(Limit::Work));
        let mut limits = Limits::default();
        limits.set("work", meter.peak(Limit::Work) - 1).unwrap();
        assert!(matches!(verify(&certificate, &Meter::new(&limits, 0)), Err(Error::OverLimit(_))));
    }
}

#[test]
fn a_larger_file_is_allowed_more() {
    let meter = Meter::new(&Limits::default(), 1000);
    assert_eq!((meter.spend(4_016_000, 1000), meter.keep(200_100, 1000)), (Ok(()), Ok(())));
    assert_eq!(meter.fit(200_100, 1000), Ok(()));
    assert!(
        meter.spend(1, 1).is_err()
            && meter.keep(1, 1).is_err()
            && meter.fit(200_100_001, 1).is_err()
    );
    assert!(Meter::new(&Limits::default(), 0).spend(usize::MAX, 2).is_err());
}

/// The echelon form of 200 rows with a long number each must be paid for.
#[test]
fn a_transcript_pays_for_what_it_keeps() {
    let text = (1..=200)
        .fold("size: 201 x 200".to_owned(), |text, i| text + &format!("\n({i}, {i}) = 2^19200"));
    let identity = Sparse {
        runs: words(&[1; 200]),
        starts: (0..200).collect(),
        values: words(&[1; 200]),
        lengths: words(&[1; 200]),
    };
    let (pivots, factors) = (
        (0..200).collect::<Vec<_>>(),
        Factorization::Modular { l: identity.clone(), u: identity, prime: 7 },
    );
    let claim = certificate(&text, 200, lower(1, &[], &pivots, &pivots, factors), transcript(&[]));
    let (mut limits, needed) = (Limits::default(), 200 * 19_200 / 8);
    limits.set("memory", needed).unwrap();
    assert!(matches!(verify(&claim, &Meter::new(&limits, 0)), Err(Error::OverLimit(_))));
    limits.set("memory", 2 * needed).unwrap();
    assert_eq!(verify(&claim, &Meter::new(&limits, 0)).map(drop), Ok(()));
}

#[test]
fn limits_are_set_by_flags_or_lifted() {
    let (bytes, flag) =
        (rank_zero("0", 10_001).encode(), |flag: &str| Limits::from_flags(&[flag.into()]));
    is_over(&bytes, &flag("size=7").unwrap(), "dimension");
    for limits in [Limits::none(), flag("dimension=10001").unwrap()] {
        assert_eq!(check(&bytes, &limits).map(|verified| verified.dimension()), Ok(10_001));
    }
    assert!(flag("size").is_err() && flag("size=-1").is_err() && flag("patience=1").is_err());
}

/// Adding fractions with n words takes about n^2 steps, however short the result is.
#[test]
fn long_fractions_are_paid_for_in_advance() {
    let long: BigInt = BigInt::from(1) << (64 * 1000);
    let (x, mut limits) = (Number::fraction(&long, &(&long + 1)), Limits::default());
    let (minus_x, meter) = (x.times(&Number::MINUS_ONE), Meter::new(&limits, 0));
    assert_eq!(meter.compute(&x, Number::plus, &minus_x), Ok(Number::ZERO));
    assert!(meter.peak(Limit::Work) > 1000 * 1000, "only {} steps", meter.peak(Limit::Work));
    limits.set("work", meter.peak(Limit::Work) - 1).unwrap();
    assert!(Meter::new(&limits, 0).compute(&x, Number::plus, &minus_x).is_err());
}

#[test]
fn digits_are_counted_exactly() {
    let power = |digits: u32| BigInt::from(10).pow(digits);
    for limit in [1, 2, 18, 19, 20, 21, 1000, 100_000] {
        let mut limits = Limits::default();
        limits.set("digits", limit.into()).unwrap();
        let admits = |x: Number| Meter::new(&limits, 0).admit(&x).is_ok();
        assert!(
            admits(Number::from(1u8 - power(limit)))
                && admits(Number::fraction(&1.into(), &(power(limit) - 1)))
        );
        assert!(
            !admits(power(limit).into()) && !admits(Number::fraction(&1.into(), &power(limit)))
        );
    }
}

/// On a machine with 32 bits, each of these products would wrap to a small number.
#[test]
fn sizes_do_not_wrap() {
    let none = Limits::none();
    let rule = |certificate: Certificate| match check(&certificate.encode(), &none) {
        Err(Error::Rejected { rule, .. }) => rule,
        other => panic!("{:?}", other.map(|c| c.rank())),
    };
    let inverse =
        certificate("inv(x)", u32::MAX, lower(1, &[&[1]], &[], &[], modular(&[], &[], 7)), full(2));
    assert_eq!(rule(inverse), "4.2");
    assert_eq!(rule(changed(rank_zero("x + y", 1 << 31), |c| c.upper = full(1))), "4.1");
    assert_eq!(rule(changed(rank_zero("0", 4), |c| c.rank = 1 << 30)), "4.2");
    let huge = rank_zero("size: 4294967295 x 4294967295", u32::MAX);
    let heavy = rank_zero("weights: a = 4294967295\nrows: a\ncols: a\n0", u32::MAX);
    for claim in [huge, changed(heavy, |c| c.upper = full(1))] {
        assert!(matches!(check(&claim.encode(), &none), Err(Error::OverLimit(_))));
    }
}

/// In each, one product of two integers with 1000 words is nearly all the work.
#[test]
fn a_single_long_product_is_paid_for() {
    let long = || big_integers(vec![vec![BigInt::from(1) << 64_002]]);
    let factors =
        Factorization::Rational { l: long(), u: long(), denominators: numbers(vec![1.into()]) };
    let in_factors = certificate("2^128004", 1, lower(1, &[], &[0], &[0], factors), full(1));
    // 2^64002 is 1 modulo 7.
    let at_witness = certificate("2^64002*x\n0", 1, corner(&[&[1]], 1), transcript(&[]));
    for certificate in [in_factors, changed(at_witness, |c| c.lower.witness = long())] {
        let meter = Meter::new(&Limits::default(), 0);
        assert_eq!(verify(&certificate, &meter).map(drop), Ok(()));
        assert!(meter.peak(Limit::Work) > 1000 * 1000, "only {} steps", meter.peak(Limit::Work));
    }
}

/// Threads pay in lumps, and a small file never owes a whole one.
#[test]
fn the_last_step_is_paid_before_the_verdict() {
    let outcome = |work: u64| {
        let mut limits = Limits::default();
        limits.set("work", work).unwrap();
        let meter = Meter::new(&limits, 0);
        (ncrank_check::check_metered(&square().encode(), &meter).map(drop), meter.peak(Limit::Work))
    };
    let needed = outcome(u64::MAX).1;
    assert_eq!(outcome(needed), (Ok(()), needed));
    assert!(needed > 0 && matches!(outcome(needed - 1).0, Err(Error::OverLimit(_))));
}
