//! Whatever `verify` accepts is true, whatever evidence and host it is given.

use crate::support::{Dice, oracle, statement};
use ncrank_certs::internal::{Matrix, Number, linearize};
use ncrank_kernel::bounds::{lower::Factors, point::Point, point::Witness, upper::Subspace};
use ncrank_kernel::{Bounds, Evidence, Host, Unlimited, Work, verify};
use std::collections::BTreeSet;

const MATRICES: [&str; 12] = [
    "x",
    "0",
    "x, y\n2x, 2y",
    "x, 1\n1, x",
    "x, y\ny, x",
    "x + 1, x + 1\nx, x",
    "2x, 0\n0, 3",
    "x, y",
    "x\ny",
    "inv(x), 1\n1, x",
    "x*y = y*x",
    "inv(x)*x = 1",
];
const SHAPED: [&str; 6] = [
    "A: m x n\nA'' = A",
    "A: n x n\nA' = A",
    "A: n x n symmetric\nA' = A",
    "s: scalar\nA: m x n\ns*A = A*s",
    "s: scalar\nA: m x n\ns*A = A",
    "weights: a = 1, b = 2\nrows: a + a\ncols: b\nx, y: a x b\nx\ny",
];

/// It does a part of the jobs that it is offered, some twice, and chooses the arithmetic at will.
struct Careless(usize);

impl Host for Careless {
    fn allow(&self, _: Work) -> ncrank_kernel::Result<()> {
        Ok(())
    }

    fn share(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        (0..count)
            .filter(|k| (k + self.0).is_multiple_of(3))
            .for_each(|k| (0..2).for_each(|_| job(k)));
    }

    fn prefers_primes(&self, _: u64, _: [&Matrix<Number>; 3]) -> bool {
        self.0.is_multiple_of(2)
    }
}

/// Mostly 0, 1 and -1. Now and then a number that no file could hold.
fn number(dice: &mut Dice, prime: Option<u64>) -> Number {
    let long = |top: i64, bottom: i64| Number::Big(Box::new((top.into(), bottom.into())));
    match dice.below(60) {
        0 => dice.pick(&[
            Number::Small(0, 5),
            Number::Small(1, 0),
            Number::Small(7, 1),
            long(0, 1),
            long(1, 1),
            long(1, -1),
        ]),
        _ => Number::Small(prime.map_or(dice.within(1), |p| dice.below(p as usize) as i64), 1),
    }
}

/// The count, or rarely one beside it.
fn about(count: usize, dice: &mut Dice) -> usize {
    if dice.below(25) == 0 { (count + dice.below(3)).saturating_sub(1) } else { count }
}

fn vectors(count: usize, width: usize, prime: Option<u64>, dice: &mut Dice) -> Matrix<Number> {
    let mut leads: Vec<_> = (0..width).collect();
    while leads.len() > count {
        leads.remove(dice.below(leads.len()));
    }
    let mut entries = Vec::new();
    for (row, lead) in leads.iter().enumerate() {
        let lead = about(*lead, dice);
        entries.push((
            row,
            lead,
            if dice.below(9) == 0 { number(dice, prime) } else { Number::ONE },
        ));
        entries.extend((lead + 1..about(width, dice)).map(|j| (row, j, number(dice, prime))));
    }
    Matrix::sorted(leads.len(), entries)
}

/// L and R of the minor, with any pivot that is zero replaced by 1.
fn factors(mut minor: Vec<Vec<u64>>, prime: u64) -> Factors {
    let (order, mut l, mut r) = (minor.len(), Vec::new(), Vec::new());
    for k in 0..order {
        minor[k][k] = minor[k][k].max(1);
        r.extend((k..order).map(|j| (k, j, minor[k][j])));
        l.push((k, k, 1));
        for i in k + 1..order {
            let factor = (0..prime).find(|x| x * minor[k][k] % prime == minor[i][k]).unwrap_or(0);
            l.push((i, k, factor));
            (k..order)
                .for_each(|j| minor[i][j] = (minor[i][j] + (prime - factor) * minor[k][j]) % prime);
        }
    }
    let [l, r] = [l, r].map(|entries| {
        let matrix = Matrix::sorted(order, entries);
        (matrix.with(vec![(); matrix.values().len()]), matrix.values().iter().copied().collect())
    });
    Factors { l, r, prime }
}

/// Evidence of about the right form, with nothing in it chosen for being true.
fn evidence(claim: &ncrank::Statement, rank: usize, dice: &mut Dice) -> Option<Evidence> {
    let (t, own) = (linearize(claim.parts(), &Unlimited).unwrap(), claim.field().prime());
    let d = if t.is_shaped_identity { 1 } else { 1 + dice.below(2) };
    let given = t
        .is_shaped_identity
        .then(|| Vec::from_iter((1..t.sorts()).map(|_| 1 + dice.below(2) as u32)));
    let named = given.as_deref().unwrap_or(t.weights()).iter().map(|size| d * *size as usize);
    let (sizes, mut entries, mut height) =
        (Vec::from_iter([1].into_iter().chain(named)), vec![], 0);
    for x in (1..=t.variables).map(|x| t.shape(x)) {
        for _ in 0..sizes[x.rows as usize] {
            entries.extend((0..sizes[x.cols as usize]).map(|b| (height, b, number(dice, own))));
            height += 1;
        }
    }
    let witness =
        Witness { dimension: d as u32, sizes: given, matrices: Matrix::sorted(height, entries) };
    let (point, prime) = (
        Point::new(&t, &witness, &Unlimited).ok()?,
        own.filter(|_| dice.below(20) > 0).unwrap_or(dice.pick(&[2, 3, 4, 7])),
    );
    let (auxiliary, ends) =
        (point.first_row[t.auxiliary], [point.first_row[t.rows], point.first_col[t.cols]]);
    let order = about(auxiliary + rank * d, dice);
    let pivots = ends.map(|end| {
        Vec::from_iter((0..order).map(|k| {
            (if k < auxiliary { about(k, dice) } else { auxiliary + dice.below(end - auxiliary) })
                as u64
        }))
    });
    let mut minor = vec![vec![0; order]; order];
    for (row, source) in
        minor.iter_mut().zip(&pivots[0]).filter(|pair| (*pair.1 as usize) < ends[0])
    {
        for (term, source, shift) in point.summands(*source as usize) {
            for (b, entry) in point.stacked.entries(source) {
                let product = t.terms.coefficient.get(term).times(entry).residue(prime)?;
                let places = (0..order).filter(|k| pivots[1][*k] == (shift + b) as u64);
                places.for_each(|k| row[k] = (row[k] + product) % prime);
            }
        }
    }
    let (count, monomials) = (1 + dice.below(2), (0..2).map(|power| vec![power]));
    let monomials = (count > 1 && claim.variables().contains(&"s".into()))
        .then(|| monomials.collect::<Vec<_>>());
    let (count, all) = (
        monomials.as_ref().map_or(1, Vec::len),
        about((t.rows + t.cols).saturating_sub(t.auxiliary + rank), dice),
    );
    let left = dice.below(t.rows.min(all) + 1);
    let (left, right) =
        (vectors(left, t.rows * count, own, dice), vectors(all - left, t.cols * count, own, dice));
    let subspace = (about(usize::from(t.is_shaped_identity && rank == 1), dice) == 0)
        .then_some(Subspace { left, right, monomials });
    Some(Evidence::Bounds(Bounds {
        witness,
        values: None,
        pivots,
        factors: factors(minor, prime),
        subspace,
    }))
}

#[test]
fn what_arbitrary_evidence_proves_has_the_rank_of_the_oracle() {
    let (mut dice, mut proved) = (Dice::new(22), BTreeSet::new());
    let plain =
        MATRICES.iter().flat_map(|text| ["Q", "2", "3"].map(|field| statement(text, field)));
    for claim in plain.chain(SHAPED.iter().map(|text| statement(text, "Q"))) {
        let truth = oracle::rank(&claim, &mut dice);
        for round in 0..6000 {
            let rank = dice.below(3);
            let Some(evidence) = evidence(&claim, rank, &mut dice) else { continue };
            if let Ok(verified) = verify(&claim, rank as u32, &evidence, &Careless(round)) {
                assert_eq!(Some(verified.sentence().ncrank), truth, "{claim}");
                proved.insert(claim.digest());
            }
        }
    }
    assert!(proved.len() >= 32, "only {} statements were proved by chance", proved.len());
}

/// A random expression that is a scalar, `n x n`, `1 x 1`, or in blocks of the sizes 1 and 1.
fn expression(shape: usize, depth: usize, dice: &mut Dice) -> String {
    let leaves = [
        ["s", "2", "-1", "1/2", "t"],
        ["A", "S", "u*u'", "I", "0"],
        ["u'*u", "s", "1", "0", "u'*A*u"],
        ["[[u'*u, 0], [I, u'*A*u]]"; 5],
    ];
    if depth == 0 {
        return dice.pick(&leaves[shape]).into();
    }
    let [f, g, s] =
        [shape, shape, 0].map(|shape| format!("({})", expression(shape, depth - 1, dice)));
    let forms = [
        format!("{f} + {g}"),
        format!("{f} - {s}"),
        format!("{f}*{g}"),
        format!("{s}*{f}"),
        format!("-{f}"),
        format!("inv{f}"),
        format!("{f}'"),
        format!("{f}^2"),
    ];
    dice.pick(&forms)
}

#[test]
fn what_the_sentence_says_is_read_as_the_statement() {
    let mut dice = Dice::new(5);
    for round in 0..1500 {
        let [left, right] = [0; 2].map(|_| expression(1 + round % 3, dice.below(4), &mut dice));
        let text =
            format!("A: n x n\nS: n x n symmetric\nu: n x 1\ns, t: scalar\n{left} = {right}");
        let claim = statement(&text, "Q");
        let sentence = ncrank_kernel::Sentence::new(&claim, 0, &[], false);
        let said = [sentence.given, vec![sentence.identity.unwrap()]].concat().join("\n");
        assert_eq!(statement(&said, "Q"), claim, "{said}");
    }
    let beside = statement("u: n x 1\n[[u'*u, 0], [0, u'*u]] + I = 0", "Q");
    assert!(beside.to_string().contains("]] + I = 0"), "{beside}");
}
