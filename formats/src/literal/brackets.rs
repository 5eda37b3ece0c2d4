//! The ways to lay out entries in brackets: nested lists, rows with semicolons, angles and keys.

use super::grid::Grid;
use crate::draft::{Draft, Size};
use crate::entry::refusals::ELLIPSIS;
use crate::error::{Outcome, fail, quoted};
use crate::lexer::dialect::{Dialect, System};
use crate::lexer::token::{Kind, Run};

/// What the call around the brackets has said about them.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub size: Option<Size>,
    /// Code has commas in its lists. Only NumPy's printed form leaves them out.
    pub is_argument: bool,
}

pub fn read<'a>(
    run: Run<'a>,
    context: Context,
    dialect: &Dialect,
    draft: &mut Draft,
) -> Outcome<Grid<'a>> {
    let grid = if let Some(inner) = run.inside(&["<"]) {
        angles(inner, draft)?
    } else if let Some(inner) = run.inside(&["[", "{", "("]) {
        let is_set = run.starts_with("{");
        match inner.find(&[":", "=", "->"]).filter(|_| is_set) {
            Some(sign) => keyed(inner, inner.tokens[sign].text, context.size, draft)?,
            None if is_nested(inner) => nested(inner, context, dialect, draft)?,
            None => flat(inner, context, dialect, draft)?,
        }
    } else {
        let after_group =
            run.tokens.first().filter(|t| t.kind == Kind::Open).map_or(0, |t| t.length);
        let at = run.tokens.get(after_group).map_or(run.at, |token| token.at);
        let advice = "commands are not carried out, so print the matrix and paste the result";
        let call = run.tokens.first().filter(|first| first.kind == Kind::Name);
        let found = call.map_or(String::new(), |name| format!(", found {}", quoted(name.text)));
        return fail(
            at,
            format!("expected only a matrix with its entries written out{found}; {advice}"),
        );
    };
    context.size.map_or(Ok(()), |size| grid.require_size(size, run.at)).map(|()| grid)
}

/// Whether the first item is a list. Parentheses make one only with a comma in them.
fn is_nested(inner: Run) -> bool {
    let is_tuple = || inner.group(0).inside(&["("]).is_some_and(|row| row.has(","));
    inner.starts_with("[") || inner.starts_with("{") || inner.starts_with("(") && is_tuple()
}

fn nested<'a>(
    inner: Run<'a>,
    context: Context,
    dialect: &Dialect,
    draft: &Draft,
) -> Outcome<Grid<'a>> {
    let is_matlab = dialect.system == System::Matlab;
    let concatenates = is_matlab || dialect.system == System::Julia;
    let is_listed = inner.has(",") && !is_matlab || context.is_argument && !concatenates;
    let is_listed = is_listed || inner.starts_with("{");
    let rows = match is_listed {
        true => inner.items(),
        false if concatenates => row_runs(inner)?,
        false => {
            let groups = inner.outermost().filter(|(_, token)| token.kind != Kind::Newline);
            groups.map(|(index, _)| inner.group(index)).collect()
        }
    };
    let is_single = rows.len() == 1 && !concatenates;
    let entries = |row: Run<'a>| match row.inside(&["[", "{", "("]) {
        Some(row) if is_listed || is_single && row.has(",") => Ok(row.items()),
        Some(row) if is_matlab && !row.has("\n") || !is_matlab && !row.has(",") => {
            Ok(row.spaced_items())
        }
        _ if row.starts_with("...") => fail(row.at, ELLIPSIS),
        _ => fail(row.at, "expected one row in brackets: blocks are not joined"),
    };
    Grid::from_rows(rows.into_iter().map(entries).collect::<Outcome<_>>()?, inner.at, draft)
}

/// The rows between semicolons and line ends.
fn row_runs(inner: Run) -> Outcome<Vec<Run>> {
    if let Some(pair) = inner.tokens.windows(2).find(|pair| pair[0].is(";") && pair[1].is(";")) {
        return fail(pair[0].at, "`;;` joins columns in Julia: write the matrix row by row");
    }
    Ok(inner.split(&[";", "\n"]).into_iter().filter(|row| !row.is_empty()).collect())
}

fn flat<'a>(
    inner: Run<'a>,
    context: Context,
    dialect: &Dialect,
    draft: &mut Draft,
) -> Outcome<Grid<'a>> {
    let has_rows = match dialect.system {
        System::Matlab => true,
        System::Julia => !inner.has(","),
        System::Mathematica | System::Macaulay2 => false,
        _ => !context.is_argument && !inner.has(","),
    };
    if has_rows || inner.has(";") {
        let entries =
            if dialect.system == System::Macaulay2 { Run::items } else { Run::spaced_items };
        let rows = row_runs(inner)?.into_iter().map(entries);
        return Grid::from_rows(rows.collect(), inner.at, draft);
    }
    let Some(size) = context.size else {
        let row = Grid::from_rows(vec![inner.items()], inner.at, draft)?;
        let (kind, grid) =
            if dialect.lists_are_columns { ("column", row.transposed()) } else { ("row", row) };
        draft.warn(format!("a single list is read as one {kind}"));
        return Ok(grid);
    };
    Grid::from_full_list(inner, size)
}

/// Maple's `<a, b | c, d>` lists columns, and `<a, b; c, d>` and `<<a | b>, <c | d>>` list rows.
fn angles<'a>(inner: Run<'a>, draft: &Draft) -> Outcome<Grid<'a>> {
    let (between, within, by_columns) = match () {
        () if inner.has(";") => (";", if inner.has("|") { "|" } else { "," }, false),
        () if inner.has("|") => ("|", ",", true),
        () => (",", "|", false),
    };
    let line = |line: Run<'a>| line.inside(&["<"]).unwrap_or(line).split(&[within]);
    let grid =
        Grid::from_rows(inner.split(&[between]).into_iter().map(line).collect(), inner.at, draft)?;
    Ok(if by_columns { grid.transposed() } else { grid })
}

/// Python's `{(0, 1): x}` counts from 0. Maple's `{(1, 2) = x}` and `{{1, 2} -> x}` count from 1.
fn keyed<'a>(inner: Run<'a>, sign: &str, size: Option<Size>, draft: &Draft) -> Outcome<Grid<'a>> {
    let pair = |item: Run<'a>| match item.find(&[sign]) {
        Some(index) => Ok((item.before(index), item.after(index + 1))),
        None => fail(item.at, format!("expected a position, `{sign}` and an entry")),
    };
    let pairs: Vec<_> = inner.items().into_iter().map(pair).collect::<Outcome<_>>()?;
    Grid::from_keys(&pairs, u32::from(sign != ":"), size, inner.at, draft)
}
