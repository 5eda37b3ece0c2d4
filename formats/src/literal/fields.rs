//! Finds the field that a text states, and refuses a text that leaves it in doubt.

use crate::draft::Draft;
use crate::error::{Outcome, fail};
use crate::lexer::token::{Kind, Run, Token};

pub const FINITE_FIELDS: [&str; 8] = [
    "GF",
    "FiniteField",
    "finite_field",
    "Zmod",
    "Numbers",
    "IntegerModRing",
    "residue_ring",
    "ResidueRing",
];

/// The characteristic of a bare `ring r;`.
pub const SINGULAR_DEFAULT: &str = "32003";
/// The makers of rings whose generators are not free.
const WITH_RELATIONS: &str = "quo quotient quotient_ring QuotientRing extension SkewCommutative \
    WeylAlgebra NumberField number_field QuadraticField quadratic_field CyclotomicField \
    cyclotomic_field QuaternionAlgebra quaternion_algebra ExteriorAlgebra CliffordAlgebra toField";
const RELATIONS: &str = "the variables of this ring obey relations, but ours are free";

/// If a finite field or ring starts at this token, the tokens from its order on.
fn order_at<'a>(tokens: &'a [Token<'a>], index: usize) -> Option<&'a [Token<'a>]> {
    match &tokens[index..] {
        [name, open, close, ..] if name.is("Numbers") && open.is("(") && close.is(")") => None,
        [name, slash, order @ ..] if name.is("ZZ") && slash.is("/") => Some(order),
        [name, _, base, _, order @ ..] if name.is_any(&FINITE_FIELDS) && base.is("ZZ") => {
            Some(order)
        }
        [name, order @ ..] if name.is_any(&FINITE_FIELDS) => Some(order),
        _ => None,
    }
}

pub fn names_finite_field(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|index| order_at(tokens, index).is_some())
}

/// Takes the field from a `GF(7)` or a `ZZ/7` anywhere in the run.
pub fn state_finite_fields(run: Run, draft: &mut Draft) -> Outcome<()> {
    for (index, token) in run.tokens.iter().enumerate() {
        let order = match order_at(run.tokens, index) {
            None => continue,
            Some([open, order, close, ..]) if open.is("(") && close.is(")") => order,
            Some([order]) => order,
            Some([order, next, ..]) if order.kind == Kind::Number && !next.is_any(&["^", "*"]) => {
                order
            }
            Some(_) => return fail(token.at, "expected a prime field, with its order written out"),
        };
        draft.state_field(order.text, order.at)?;
    }
    Ok(())
}

/// Takes the field from a ring such as `GF(7)`, `ZZ/7[x]` or `PolynomialRing(GF(7), 'x')`.
pub fn state_field(ring: Run, draft: &mut Draft) -> Outcome<()> {
    let is_quotient = |pair: &&[Token]| pair[1].is("/") && !pair[0].is("ZZ");
    match ring.tokens.windows(2).find(is_quotient) {
        Some(pair) => fail(pair[1].at, RELATIONS),
        None => refuse_relations(ring).and_then(|()| state_finite_fields(ring, draft)),
    }
}

pub fn refuse_relations(run: Run) -> Outcome<()> {
    let makes_relations = |pair: &&[Token]| {
        pair[1].is_any(&["(", "="]) && WITH_RELATIONS.split(' ').any(|maker| pair[0].is(maker))
    };
    run.tokens.windows(2).find(makes_relations).map_or(Ok(()), |pair| fail(pair[0].at, RELATIONS))
}

/// Singular's `ring r = 7, (x, y), dp`. Returns whether the characteristic is 0.
pub fn state_characteristic(value: Run, draft: &mut Draft) -> Outcome<bool> {
    let first = value.split(&[","])[0];
    match first.inside(&["("]).unwrap_or(first).tokens {
        [zero] if zero.is_any(&["0", "integer"]) => Ok(true),
        [prime] if prime.kind == Kind::Number => {
            draft.state_field(prime.text, prime.at).map(|()| false)
        }
        [name, ..] if name.is_any(&["QQ", "ZZ"]) => {
            state_field(value, draft).map(|()| !names_finite_field(value.tokens))
        }
        _ => fail(first.at, "expected a ring of characteristic 0 or a prime, without parameters"),
    }
}

/// The place of a `QQ`, a `ZZ` or the like that is no part of a finite field's name.
pub fn infinite_ring(tokens: &[Token]) -> Option<usize> {
    let is_in_finite = |index: usize| {
        order_at(tokens, index).is_some() || index > 1 && tokens[index - 2].is_any(&FINITE_FIELDS)
    };
    let is_infinite =
        |index: &usize| tokens[*index].is_any(&["QQ", "ZZ", "SR", "RR"]) && !is_in_finite(*index);
    (0..tokens.len()).find(is_infinite).map(|index| tokens[index].at)
}
