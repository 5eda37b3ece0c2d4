//! Brackets with no sign of the system that wrote them.

use crate::lexer::dialect::UNSTATED;
use crate::literal;
use crate::reader::{Evidence, Reader, Sample};
use crate::text::has_foreign_entry;

#[derive(PartialEq)]
pub enum Brackets {
    /// `[[a, b], [c, d]]`
    Nested,
    /// `[a b; c d]`
    Spaced,
    /// The same with a type before it, or with `//` in it.
    Julia,
}

pub static READERS: [Reader; 2] = [
    Reader {
        name: "nested lists",
        way_out: "pass --format numpy",
        extensions: &[],
        evidence: |sample| {
            Evidence::best([(Evidence::Syntax, brackets(sample) == Some(Brackets::Nested))])
        },
        read: |text, draft| literal::read(text, &UNSTATED, draft),
    },
    Reader {
        name: "rows in MATLAB's notation",
        way_out: "pass --format matlab",
        extensions: &[],
        evidence: |sample| {
            Evidence::best([(Evidence::Syntax, brackets(sample) == Some(Brackets::Spaced))])
        },
        read: |text, draft| literal::read(text, &super::matlab::DIALECT, draft),
    },
];

/// The kind of brackets in the text. Nested ones with nothing foreign in them are a native file with a mistake in it.
pub fn brackets(sample: &Sample) -> Option<Brackets> {
    if sample.has(&["[("])
        && sample.has(&["),("])
        && sample.has(&[")]"])
        && !sample.has(&["[[", ";"])
    {
        return Some(Brackets::Nested);
    }
    let starts_line = sample.has_line(&["["]) || sample.has(&["⎡"]);
    let is_value = sample.has(&["=[", "([", ">[", ":[", "return[", "=@("]);
    if !starts_line && !is_value {
        return is_typed_array(sample).then_some(Brackets::Julia);
    }
    let is_nested = sample.has(&["=[[", "([[", ">[[", ":[["])
        || sample.has_line(&["[["])
        || sample.tight.starts_with("[[")
        || sample.has(&["],["]);
    if !is_nested || sample.has(&["];["]) {
        let has_rationals = sample.has(&["//"]);
        return Some(if has_rationals { Brackets::Julia } else { Brackets::Spaced });
    }
    let has_two_operands = |line: &&str| {
        let words = || line.split_whitespace();
        words().zip(words().skip(1)).any(|(left, right)| {
            left.ends_with(|last: char| last.is_alphanumeric() || last == '.')
                && right.starts_with(char::is_alphanumeric)
        })
    };
    let is_printed_array =
        !sample.has(&[","]) && (sample.has(&["]["]) || sample.lines.iter().any(has_two_operands));
    let is_foreign = !sample.tight.starts_with('[') && is_value
        || sample.has(&["]];", "]].", "'", "..."])
        || is_printed_array
        || sample.lines.iter().any(|line| has_foreign_entry(line));
    is_foreign.then_some(Brackets::Nested)
}

/// `Int[1 2; 3 4]`, as opposed to an indexed name.
fn is_typed_array(sample: &Sample) -> bool {
    let Some((_, rest)) = sample.lines.first().and_then(|line| line.split_once('[')) else {
        return false;
    };
    let inside = rest.split(']').next().unwrap_or_default().trim();
    inside.contains(';') || inside.contains(' ') && !inside.contains(',')
}
