//! Matrices as systems show them on the screen, one row or one entry to a line.

use super::grid::{Grid, whole_number};
use super::script::Command;
use crate::draft::Draft;
use crate::entry::token::{Kind, Run, Token};
use crate::error::{Outcome, fail};

/// Macaulay2's `| a b |`, with the degree that may precede it.
pub fn between_bars(line: Run) -> Option<Run> {
    let line = if line.starts_with("{") { line.after(line.tokens[0].length) } else { line };
    let [open, inner @ .., close] = line.tokens else { return None };
    (open.is("|") && close.is("|")).then(|| Run::new(inner, close.at))
}

pub fn bars<'a>(lines: &[Command<'a>], draft: &Draft) -> Outcome<Grid<'a>> {
    let row = |line: &Command<'a>| match between_bars(line.value) {
        Some(inner) => Ok(inner.spaced_items()),
        None => fail(line.at(), "expected a row between bars; for a wide matrix, use `toString`"),
    };
    Grid::from_rows(lines.iter().map(row).collect::<Outcome<_>>()?, lines[0].at(), draft)
}

/// `[a b]` on each line. Sage draws subdivisions with `|` and `[--+--]`, and SymPy leaves gaps.
pub fn bracket_lines<'a>(lines: &[Command<'a>], draft: &Draft) -> Outcome<Grid<'a>> {
    let (mut rows, mut gaps, mut rules) = (Vec::new(), 0, 0);
    for line in lines {
        let Some(inner) = line.value.inside(&["["]).filter(|inner| !inner.has("\n")) else {
            return fail(line.at(), "expected a row in brackets, or the end of the matrix");
        };
        let is_rule = !inner.tokens.iter().skip(1).any(|token| token.follows_space)
            && inner.tokens.iter().all(|token| token.is_any(&["-", "+"]));
        match inner.tokens {
            [] => gaps += 1,
            _ if is_rule => rules += 1,
            _ => rows.push(inner.split(&["|"]).into_iter().flat_map(Run::spaced_items).collect()),
        }
    }
    // A fraction or a power that is drawn on several lines would pass for several rows.
    let is_column = rows.iter().all(|row: &Vec<Run>| row.len() == 1);
    if gaps > 0 && gaps + 1 != rows.len() || rules > 0 && (gaps > 0 || is_column) {
        return fail(lines[0].at(), "a row takes several lines: print the matrix as plain text");
    }
    Grid::from_rows(rows, lines[0].at(), draft)
}

/// Whether every second line is an empty pair of brackets, as Maple and SymPy draw them.
pub fn has_gaps(lines: &[Command]) -> bool {
    let is_gap = |line: &Command| line.value.inside(&["["]).is_some_and(Run::is_empty);
    lines.len() > 2 && lines.iter().skip(1).step_by(2).all(is_gap)
}

/// MATLAB cuts a wide matrix into strips, each below `Columns 1 through 7` or `Column 8`.
pub fn wrapped<'a>(lines: &[Command<'a>], draft: &Draft) -> Outcome<Grid<'a>> {
    let is_heading =
        |line: &Command| line.value.tokens.first().is_some_and(|t| t.kind == Kind::Name);
    let mut rows: Vec<Vec<Run>> = Vec::new();
    for strip in lines.chunk_by(|_, next| !is_heading(next)) {
        let (heading, body) = (strip[0].value, &strip[1..]);
        require_numbers(body)?;
        let first = rows.first().map_or(0, Vec::len) + 1;
        if rows.is_empty() {
            rows.resize(body.len(), Vec::new());
        }
        rows.iter_mut().zip(body).for_each(|(row, line)| row.extend(line.value.spaced_items()));
        let numbers: Vec<usize> =
            heading.tokens.iter().filter_map(|t| t.text.parse().ok()).collect();
        let fits = body.len() == rows.len()
            && numbers.first() == Some(&first)
            && rows.iter().all(|row| numbers.last() == Some(&row.len()));
        if !fits {
            return fail(heading.at, "the rows below do not fill these columns of the matrix");
        }
    }
    Grid::from_rows(rows, lines[0].at(), draft)
}

/// Rows with only spaces in them, as Julia and MATLAB show them.
pub fn bare_lines<'a>(lines: &[Command<'a>], draft: &Draft) -> Outcome<Grid<'a>> {
    let rows = lines.iter().map(|line| line.value.spaced_items());
    Grid::from_rows(rows.collect(), lines[0].at(), draft)
}

/// MATLAB puts words and factors among the rows of a matrix that it cannot show plainly.
pub fn require_numbers(lines: &[Command]) -> Outcome<()> {
    let is_numeric = |token: &&Token| token.kind == Kind::Number || token.is_any(&["-", "+", "/"]);
    match lines.iter().flat_map(|line| line.value.tokens).find(|token| !is_numeric(token)) {
        Some(token) => {
            let advice = "print the matrix with mat2str, which does not scale it";
            fail(token.at, format!("expected only rows of numbers; {advice}"))
        }
        None => Ok(()),
    }
}

/// Singular's `print` ends each row but the last with a comma.
pub fn comma_lines<'a>(value: Run<'a>, draft: &Draft) -> Outcome<Grid<'a>> {
    let rows = value.split(&["\n"]).into_iter().filter(|row| !row.is_empty()).map(Run::items);
    Grid::from_rows(rows.collect(), value.at, draft)
}

/// The `[1,2]` of `M[1,2]=x`.
pub fn listed_key<'a>(line: &Command<'a>) -> Option<Run<'a>> {
    let key = line.target.after(usize::from(!line.target.is_empty()));
    key.inside(&["["]).is_some().then_some(key)
}

/// Singular lists every entry, zeros included.
pub fn listing<'a>(lines: &[Command<'a>], draft: &Draft) -> Outcome<Grid<'a>> {
    let first = lines[0].target;
    let pair = |line: &Command<'a>| match listed_key(line) {
        Some(key) if line.target.starts_with(first.tokens[0].text) => Ok((key, line.value)),
        _ => fail(line.at(), "expected another entry of the same matrix"),
    };
    let pairs: Vec<_> = lines.iter().map(pair).collect::<Outcome<_>>()?;
    let grid = Grid::from_keys(&pairs, 1, None, first.at, draft)?;
    let (rows, cols) = grid.size;
    if (grid.cells.len() as u64) < u64::from(rows) * u64::from(cols) {
        return fail(
            first.at,
            format!("some entries of the {rows} x {cols} matrix are not listed"),
        );
    }
    Ok(grid)
}

/// Singular's `matrix M[2][3] = a, b, ...`, which fills the rest with zeros.
pub fn declared<'a>(line: &Command<'a>, draft: &mut Draft) -> Outcome<Grid<'a>> {
    let groups = line.target.outermost().skip(2).map(|(index, _)| line.target.group(index));
    let sizes: Vec<_> = groups.map(|group| whole_number(group.inside(&["["])?)).collect();
    let [Some(rows), Some(cols)] = sizes[..] else {
        return fail(line.at(), "expected `matrix NAME[ROWS][COLS]`, with the sizes written out");
    };
    let size = (draft.extent(rows.into(), line.at())?, draft.extent(cols.into(), line.at())?);
    let list = line.value.inside(&["("]).filter(|inner| inner.has(",")).unwrap_or(line.value);
    let (entries, room) = (list.split(&[","]), u64::from(rows) * u64::from(cols));
    if entries.len() as u64 > room {
        return fail(entries[room as usize].at, format!("too many entries for {rows} x {cols}"));
    } else if (entries.len() as u64) < room {
        draft.warn(format!("only {} of {room} entries are given: the rest are 0", entries.len()));
    }
    Ok(Grid::from_list(entries, size))
}
