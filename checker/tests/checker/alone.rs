//! Files whose evidence is right for what they seem to say, so that one rule alone stands against them.

use crate::forge::*;
use ciborium::Value;
use ncrank_certs::internal::{Formula, Node, Number, Numbers, Term, Terms};

const X: Node = Node::Variable(1);

/// A proof of rank 1 for a matrix with one row, whose first entry has this value at x = 3.
fn row(text: &str, value: i128) -> Vec<u8> {
    certificate(text, 1, corner(&[&[3]], value), full(statement(text).cols())).encode()
}

fn with_terms(bytes: &[u8], terms: &[(u32, u32, u32, i64)]) -> Vec<u8> {
    let term = |&(row, col, variable, n): &_| Term {
        row,
        col,
        variable,
        coefficient: Number::Small(n, 1),
    };
    replaced(bytes, "2/terms", terms.iter().map(term).collect::<Terms>())
}

fn with_nodes(bytes: &[u8], nodes: &[Node]) -> Vec<u8> {
    replaced(bytes, "2/formulas", [Formula { row: 0, col: 0, nodes: nodes.to_vec() }])
}

#[test]
fn statements() {
    let no_rows = certificate("0", 0, lower(1, &[], &[], &[], modular(&[], &[], 7)), full(1));
    rejects(replaced(&no_rows.encode(), "2/rows", 0), "2.1", "0 x 1");
    let spare = certificate("x", 1, corner(&[&[3], &[]], 3), full(1)).encode();
    rejects(replaced(&spare, "2/variables", ["x", "y"]), "2.2", "y occurs nowhere");
    rejects(with_terms(&row("field: 7\nx", 3), &[(0, 0, 1, 8)]), "2.3", "8 is not a residue");
    rejects(with_terms(&row("x", 4), &[(0, 0, 1, 1), (0, 0, 0, 1)]), "2.4", "out of order");
    rejects(with_terms(&row("x", 6), &[(0, 0, 1, 1), (0, 0, 1, 1)]), "2.4", "out of order");
    rejects(with_terms(&row("x", 3), &[(0, 0, 0, 0), (0, 0, 1, 1)]), "2.4", "is zero");
    rejects(with_terms(&row("x", 3), &[(0, 0, 1, 1), (1, 0, 1, 1)]), "2.4", "lies outside");
    rejects(replaced(&row("x", 3), "2/terms/col", words(&[0, 0])), "2.4", "differ in length");
}

#[test]
fn formulas() {
    let one = row("x^0", 1);
    rejects(with_nodes(&one, &[X, Node::Power(0), Node::Product(1)]), "2.5", "too few");
    rejects(with_nodes(&one, &[X, X, Node::Power(0)]), "2.5", "2 expressions");
    rejects(with_nodes(&one, &[X, Node::Scale(Number::Small(1, 3))]), "2.6", "is linear");
    rejects(with_terms(&row("x^0", 4), &[(0, 0, 1, 1)]), "2.6", "shares its position");
    rejects(
        with_nodes(&row("x^0, 0", 3), &[X, Node::Number(Number::ZERO), Node::Equals]),
        "2.7",
        "1 x 1",
    );
    // 0*inv(x) + 1 is [[x, -1], [0, 1]].
    let factors = modular(&[&[1], &[0, 1]], &[&[3, 6], &[0, 1]], 7);
    accepts(certificate("0*inv(x) + 1", 1, lower(1, &[&[3]], &[0, 1], &[0, 1], factors), full(2)));
}

#[test]
fn steps() {
    // The column (x, y) at x = 1 and y = 0 needs exactly the first step.
    let claim = |steps| certificate("x\ny", 1, corner(&[&[1], &[]], 1), transcript(steps));
    accepts(claim(&[[0, 2, 0, 0]]));
    for extra in
        [[0, 2, 0, 0], [1, 1, 0, 0], [2, 2, 0, 0], [0, 3, 0, 0], [0, 2, 1, 0], [0, 2, 0, 1]]
    {
        rejects(
            changed(claim(&[]), |c| c.upper = transcript(&[[0, 2, 0, 0], extra])),
            "6.2",
            "step 2 names no",
        );
    }
}

#[test]
fn spellings() {
    let tag = |tag, value| Value::Tag(tag, Box::new(value));
    // 2^66 is 1 modulo 7.
    let long = row("2^66*x", 3);
    let with_other = |other| replaced(&long, "2/terms/coefficient/others", [other]);
    let bignum = |bytes: &[u8]| tag(2, Value::Bytes([bytes, &[0; 8]].concat()));
    assert!(with_other(bignum(&[4])) == long);
    let at = long.windows(3).position(|window| window == [0xc2, 0x49, 4]).unwrap();
    rejects([&long[..=at], &[0x4a, 0], &long[at + 2..]].concat(), "7.1", "not canonical");
    rejects(with_other(tag(30, vec![bignum(&[4]), 1.into()].into())), "7.1", "not canonical");
    let by_code = replaced(&row("2^31*x", 6), "2/terms/coefficient", Numbers::default());
    rejects(
        replaced(&by_code, "2/terms/coefficient/codes", words(&[(1 << 32) + 1])),
        "7.1",
        "miscoded",
    );
    let half_a_word = tag(69, Value::Bytes(vec![0x59, 2, 0]));
    rejects(
        replaced(&row("300*x", 4), "2/terms/coefficient/codes", half_a_word),
        "7.1",
        "wrong width",
    );
    rejects(replaced(&long, "2/variables", [Value::Bytes(b"x".into())]), "7.1", "");
    rejects(replaced(&long, "2/formulas", 0), "7.1", "expected an array");
    rejects([&long[..8], b"\xc2\x41\x02", &long[9..]].concat(), "7.1", "the format has no number");
    rejects([&long[..8], b"\x19\x01"].concat(), "7.1", "ends too early");
}

#[test]
fn widths() {
    rejects(
        changed(doubled(), |c| c.lower.witness = integers(&[&[3, 0, 0, 0, 1]])),
        "7.3",
        "out of place",
    );
    rejects(
        changed(doubled(), |c| c.lower.factorization = modular(&[&[1]], &[&[3, 1]], 7)),
        "7.3",
        "out of place",
    );
}
