//! Displays that draw a bracket at both ends of each line, as Sage, SymPy, Maple and Maxima do.

use super::grid::Grid;
use super::script::Command;
use crate::draft::Draft;
use crate::error::{Outcome, fail};
use crate::lexer::dialect::System;
use crate::lexer::token::{Run, Token};
use std::ops::Range;

pub const SEVERAL_LINES: &str = "a row takes several lines in this two-dimensional display, for a fraction, an index or a power: print the matrix as plain text";

/// `[a b]` on each line. Sage draws subdivisions with `|` and `[--+--]`, and others leave gaps.
pub fn bracket_lines<'a>(
    lines: &[Command<'a>],
    text: &str,
    system: System,
    draft: &Draft,
) -> Outcome<Grid<'a>> {
    let (mut rows, mut gaps, mut rules) = (Vec::<Vec<Run>>::new(), 0, 0);
    for line in lines {
        let Some(inner) = line.value.inside(&["["]).filter(|inner| !inner.has("\n")) else {
            return fail(line.at(), "expected a row in brackets, or the end of the matrix");
        };
        let is_rule = !inner.tokens.iter().skip(1).any(|token| token.follows_space)
            && inner.tokens.iter().all(|token| token.is_any(&["-", "+"]));
        match inner.tokens {
            [] => gaps += 1,
            _ if is_rule => rules += 1,
            _ if system == System::Maxima => rows.push(between_wide_spaces(inner, text)),
            _ => rows.push(inner.split(&["|"]).into_iter().flat_map(Run::spaced_items).collect()),
        }
    }
    // A fraction or a power that is drawn on several lines would pass for several rows.
    let is_column = rows.iter().all(|row| row.len() == 1);
    let needs_gaps = gaps > 0 || system == System::Maxima || text.contains('⎡') && rows.len() > 1;
    let is_drawn =
        lines.windows(2).all(|pair| columns(pair[0].value, text) == columns(pair[1].value, text));
    // The entries of a column stand below each other, but an index stands beside its letter.
    let overlap = |(upper, lower): (&Run, &Run)| {
        let (upper, lower) = (columns(*upper, text), columns(*lower, text));
        upper.start < lower.end && lower.start < upper.end
    };
    let is_aligned = |pair: &[Vec<Run>]| {
        pair[0].len() == pair[1].len() && pair[0].iter().zip(&pair[1]).all(overlap)
    };
    let has_dots = rows.iter().flatten().any(|cell| cell.has("..."));
    if needs_gaps && gaps + 1 != rows.len()
        || rules > 0 && (gaps > 0 || is_column)
        || is_drawn && gaps == 0 && !has_dots && !rows.windows(2).all(is_aligned)
    {
        let advice = if system == System::Maxima {
            ", in Maxima with grind(M) or display2d: false"
        } else {
            ""
        };
        return fail(lines[0].at(), [SEVERAL_LINES, advice].concat());
    }
    Grid::from_rows(rows, lines[0].at(), draft)
}

/// Whether every second line is an empty pair of brackets.
pub fn has_gaps(lines: &[Command]) -> bool {
    let is_gap = |line: &Command| line.value.inside(&["["]).is_some_and(Run::is_empty);
    lines.len() > 2 && lines.iter().skip(1).step_by(2).all(is_gap)
}

/// Where the tokens stand on their line, in characters.
fn columns(run: Run, text: &str) -> Range<usize> {
    let start = text[..run.at].chars().rev().take_while(|last| *last != '\n').count();
    let last = run.tokens.last().map_or((run.at, 0), |last| (last.at, last.text.chars().count()));
    start..start + text[run.at..last.0].chars().count() + last.1
}

/// Maxima has one space within an entry, as in `- 2 b`, and at least two between entries.
fn between_wide_spaces<'a>(row: Run<'a>, text: &str) -> Vec<Run<'a>> {
    let starts_entry =
        |(index, token): &(usize, &Token)| *index == 0 || text[..token.at].ends_with("  ");
    let mut starts: Vec<_> = row.outermost().filter(starts_entry).map(|(index, _)| index).collect();
    starts.push(row.tokens.len());
    starts.windows(2).map(|ends| row.before(ends[1]).after(ends[0])).collect()
}
