//! Cells that show that a table does not hold the whole matrix.

use crate::entry::refusals::ELLIPSIS;
use crate::error::{Outcome, fail, quoted};
use crate::labels::is_spreadsheet_error;
use crate::names::is_missing_value;
use crate::text::Piece;

/// These marks also make a table ragged, but they are the cause to name.
pub fn refuse_non_entries(text: &str, rows: &[Vec<Piece>]) -> Outcome<()> {
    let cells = || rows.iter().flatten();
    if let Some(dots) = cells().find(|cell| matches!(cell.text, "..." | ".." | "…" | "⋮")) {
        return fail(dots.at, ELLIPSIS);
    }
    for cell in cells() {
        // With two spaces before it, `*` is a cell and no product.
        let is_star = cell.text.starts_with('*') || cell.text.contains("  *");
        let cause = match cell.text {
            "\\" => "this display is wrapped into strips of columns: save the table as CSV",
            "." => {
                "a dot is no number. GAP displays zero so over a finite field, which it does not name: use Print"
            }
            _ if is_star => "`*` stands for an entry that is left out, as too wide for the display",
            _ => continue,
        };
        return fail(cell.at, cause);
    }
    // A frame that is wrapped without a mark repeats its index below a blank line.
    let is_indented = |row: &Vec<Piece>| {
        text[..row[0].at].trim_end_matches(' ').ends_with("\n\n")
            && text[..row[0].at].ends_with(' ')
    };
    let repeats_index = |pair: &&[Vec<Piece>]| {
        is_indented(&pair[0])
            && pair[0].len() + 1 == pair[1].len()
            && pair[1][0].text == rows[1][0].text
    };
    match rows.windows(2).skip(1).find(repeats_index) {
        Some(pair) => fail(
            pair[0][0].at,
            "a second table, or a display that is wrapped: save one table as CSV",
        ),
        None => Ok(()),
    }
}

pub fn refuse_missing(cell: Piece, is_corner: bool) -> Outcome<()> {
    if is_spreadsheet_error(cell.text) {
        fail(
            cell.at,
            format!("{} is a spreadsheet's error, so a value is missing", quoted(cell.text)),
        )
    } else if is_missing_value(cell.text) {
        fail(cell.at, format!("{} is not a number: the value is missing", quoted(cell.text)))
    } else if cell.text.is_empty() && is_corner {
        fail(
            cell.at,
            "the corner is empty: pass --labels both for a header and an index, or write the missing value",
        )
    } else {
        Ok(())
    }
}
