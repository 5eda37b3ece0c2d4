//! Identities as people type them, and as they paste them from other systems.
//!
//! The text is parsed, its shapes are inferred, and it is written out again in the strict notation
//! of spec 8.6. The trusted reader makes the statement from that, and checks the shapes once more.

mod calls;
mod declarations;
mod dialect;
mod dimensions;
mod inference;
mod latex;
mod lexer;
mod parser;
mod products;
mod scalars;
mod script;
mod strict;
mod syntax;
mod typing;

use crate::doubts;
use crate::draft::{Draft, Size};
use crate::error::{Blame, Outcome};
use crate::reader::{Evidence, Reader, Sample};
use dialect::Dialect;
use ncrank_certs::{Field, Limits, Statement};

pub const READER: Reader =
    Reader { name: "an identity", way_out: "--format identity", extensions: &[], evidence, read };

pub fn evidence(sample: &Sample) -> Evidence {
    let starts = |word: &str| sample.lines.iter().any(|line| line.starts_with(word));
    let equation = sample.lines.iter().rev().find_map(|line| line.rsplit_once('='));
    let Some((left, _)) = equation.filter(|_| !starts("weights") && !starts("size")) else {
        return Evidence::Nothing;
    };
    let is_declaration = |line: &str| {
        let shape = line.split_once(':').map_or("", |(_, shape)| shape.trim());
        let words: Vec<_> = shape.split_whitespace().collect();
        matches!(
            words[..],
            ["scalar" | "symmetric" | "identity"] | [_, "x" | "×", _] | [_, _, _, "symmetric"]
        ) && !shape.starts_with(char::is_numeric)
            && !shape.starts_with('=')
    };
    let left = left.rsplit(';').next().unwrap_or(left);
    let is_expression = left.contains(['\'', '*', '@', '^', '+']) || left.contains("inv");
    Evidence::best([
        (
            Evidence::Header,
            sample.lines.iter().flat_map(|line| line.split(';')).any(is_declaration),
        ),
        (Evidence::Header, sample.has(&["MatrixSymbol("]) && sample.has(&["Eq(", "=="])),
        (Evidence::Signature, is_expression && left.ends_with('=')),
        (Evidence::Syntax, is_expression),
    ])
}

fn read(text: &str, draft: &mut Draft) -> Outcome<Size> {
    let limits = draft.builder.meter.limits.clone();
    let field = draft.has_asked_field().then_some(draft.builder.field);
    let (statement, warnings) = translate(text, field, &limits, false)?;
    doubts::about_decimals(text).into_iter().chain(warnings).for_each(|doubt| draft.warn(doubt));
    draft.finished = Some(statement);
    Ok((1, 1))
}

/// The plain identity with the most general shapes that make sense, unless these are all square.
pub fn with_general_shapes(plain: &Statement) -> Option<Statement> {
    let (general, _) = translate(&plain.to_string(), None, &Limits::default(), true).ok()?;
    (general.parts().shapes.is_some() && general.variables() == plain.variables())
        .then_some(general)
}

fn translate(
    text: &str,
    field: Option<Field>,
    limits: &Limits,
    always_infers: bool,
) -> Outcome<(Statement, Vec<String>)> {
    let dialect = if always_infers { Dialect::default() } else { Dialect::of(text) };
    let mut script = script::read(text, dialect)?;
    scalars::declare(&mut script);
    script.is_shaped |= always_infers;
    let strict = inference::strict_text(&mut script)?;
    let statement = Statement::read(strict.as_bytes(), field, limits);
    let statement = statement.map_err(|error| error.message).blame(script.sides[0].at)?;
    let is_open = |name: &str| !script.declarations.contains_key(name);
    let doubts = [
        doubts::about_small_letters(&statement, is_open),
        doubts::about_thin_capitals(&statement, is_open),
    ];
    Ok((statement, script.warnings.into_iter().chain(doubts.into_iter().flatten()).collect()))
}
