//! Picks the matrix from a few statements. Any statement that could change it is refused.

use super::rings::Declarations;
use super::transcript::Transcript;
use crate::draft::Draft;
use crate::error::{Outcome, fail};
use crate::lexer::dialect::{Dialect, System};
use crate::lexer::token::{Kind, Run, Token};
use crate::text::{Piece, after};
use std::collections::HashSet;

/// Commands that show a matrix, or return it.
const SHOWING: [&str; 19] = [
    "Print",
    "Display",
    "PrintArray",
    "grind",
    "pmat",
    "net",
    "return",
    "TableForm",
    "print",
    "pprint",
    "println",
    "disp",
    "display",
    "show",
    "MatrixForm",
    "InputForm",
    "toString",
    "toExternalString",
    "evalm",
];
/// Commands that ask about a matrix without changing it.
#[rustfmt::skip]
const ASKING: [&str; 19] = [
    "rank", "Rank", "MatrixRank", "matrix_rank", "matrank", "RankMat", "linalg", "det", "Det", "matdet",
    "size", "shape", "matsize", "matrix_size", "Dimensions", "DimensionsMat", "numrows", "numcols", "ncols",
];

/// A statement: what stands before `=`, which may be nothing, and what follows.
#[derive(Clone, Copy)]
pub struct Command<'a> {
    pub target: Run<'a>,
    pub value: Run<'a>,
    /// Whether the value starts below the `=`, as MATLAB shows a result.
    is_below: bool,
}

impl Command<'_> {
    pub fn at(&self) -> usize {
        if self.target.is_empty() { self.value.at } else { self.target.at }
    }
}

fn commands<'a>(tokens: &'a [Token<'a>], dialect: &Dialect) -> Vec<Command<'a>> {
    let (whole, mut runs, mut start) = (Run { tokens, at: 0 }, Vec::new(), 0);
    let mut is_unfinished = false;
    for (index, token) in whole.outermost() {
        let waits_for_semicolon = dialect.system == System::Singular
            && tokens[start].is_any(&["matrix", "intmat", "ring"]);
        let ends = match token.kind {
            Kind::Newline => !is_unfinished && !waits_for_semicolon,
            _ => token.is(";") || token.is(":") && dialect.system == System::Maple,
        };
        if ends {
            runs.push(Run::new(&tokens[start..index], token.at));
            start = index + 1;
        }
        if token.kind != Kind::Newline {
            is_unfinished = token.is_any(&["=", ",", "matrix"]);
        }
    }
    runs.push(whole.after(start));
    let command = |run: Run<'a>| match run.find(&["="]) {
        Some(sign) => {
            let is_below = run.tokens.get(sign + 1).is_some_and(|next| next.is("\n"));
            Command { target: run.before(sign), value: run.after(sign + 1), is_below }
        }
        None => Command { target: run.before(0), value: run, is_below: false },
    };
    runs.into_iter().filter(|run| !run.is_empty()).map(command).collect()
}

/// Whether the command applies only these words to names that were assigned before.
fn only_applies(command: Command, words: &[&str], assigned: &HashSet<&str>) -> bool {
    let tokens = command.value.tokens;
    let is_assigned = |token: &Token| token.kind == Kind::Name && assigned.contains(token.text);
    let is_syntax = |token: &Token| token.is_any(&["(", ")", "[", "]", ".", "//"]);
    command.target.is_empty()
        && tokens.first().is_some_and(|first| first.kind == Kind::Name)
        && tokens.iter().any(is_assigned)
        && tokens.iter().all(|token| is_assigned(token) || is_syntax(token) || token.is_any(words))
}

/// MATLAB's `ans` or Macaulay2's `o3`.
fn is_result_name(target: Run) -> bool {
    matches!(target.tokens, [name] if name.is("ans") || after(name.text, "o#") == Some(""))
}

/// Several words before everything else, such as `The matrix of example 2:`.
fn is_title(command: Command) -> bool {
    let tokens = command.value.tokens;
    command.target.is_empty()
        && tokens.len() > 1
        && tokens[0].kind == Kind::Name
        && !tokens[0].is("Columns")
        && tokens.iter().any(|token| token.kind == Kind::Name && token.text.len() > 3)
        && tokens
            .iter()
            .all(|t| matches!(t.kind, Kind::Name | Kind::Number) || t.is_any(&[":", "."]))
}

/// The commands that make up the matrix: one literal, or the lines of a display.
pub fn matrix_commands<'a>(
    tokens: &'a [Token<'a>],
    transcript: &Transcript,
    dialect: &Dialect,
    declarations: &mut Declarations<'a>,
    draft: &mut Draft,
) -> Outcome<Vec<Command<'a>>> {
    let (mut kept, mut assigned) = (Vec::<Command>::new(), HashSet::new());
    let (mut skips_output, mut follows_input) = (false, false);
    let is_matlab = dialect.system == System::Matlab;
    for (index, command) in commands(tokens, dialect).into_iter().enumerate() {
        let is_typed = transcript.is_typed(command.at());
        if is_typed {
            (skips_output, follows_input) = (false, true);
        } else if skips_output && (command.target.is_empty() || is_result_name(command.target)) {
            continue;
        }
        if only_applies(command, &SHOWING, &assigned) {
            continue;
        } else if only_applies(command, &[&SHOWING[..], &ASKING].concat(), &assigned) {
            skips_output = is_typed || is_matlab;
            continue;
        } else if declarations.accept(command.target, command.value, dialect.system, draft)? {
            skips_output = is_typed;
            continue;
        } else if index == 0 && transcript.header.is_none() && is_title(command) {
            let line = transcript.text[command.at()..].lines().next().unwrap_or_default();
            draft.skip_title(Piece { text: line, at: command.at() })?;
            continue;
        }
        // MATLAB's manual shows no prompts, so there a result is known by its layout.
        follows_input |= is_matlab && command.is_below && kept.iter().all(|line| !line.is_below);
        if !is_typed && std::mem::take(&mut follows_input) && !kept.is_empty() {
            draft.warn("only the last result is read, and not the commands before it");
            for line in kept.drain(..) {
                declarations.pass_over(line.target, line.value, draft)?;
            }
        }
        skips_output = false;
        declarations.note_use(command.value)?;
        let mut names = command.target.tokens.iter().filter(|token| token.kind == Kind::Name);
        assigned.extend(
            names.rfind(|token| !token.is_any(&["matrix", "intmat"])).map(|name| name.text),
        );
        kept.push(command);
    }
    drop_constants(&mut kept)?;
    Ok(kept)
}

/// Drops each `n = 3` above the last command, which must not use it.
fn drop_constants<'a>(kept: &mut Vec<Command<'a>>) -> Outcome<()> {
    let Some((last, before)) = kept.split_last() else { return Ok(()) };
    let constant = |line: &Command<'a>| match (line.target.tokens, line.value.tokens) {
        ([name], [number]) if number.kind == Kind::Number && !line.is_below => Some(name.text),
        _ => None,
    };
    let Some(names) = before.iter().map(constant).collect::<Option<HashSet<_>>>() else {
        return Ok(());
    };
    if last.value.outermost().any(|(_, token)| token.kind == Kind::Open) {
        if let Some(name) = last.value.tokens.iter().find(|token| names.contains(token.text)) {
            return fail(name.at, format!("{} was given a value: write the value", name.text));
        }
        kept.drain(..kept.len() - 1);
    }
    Ok(())
}
