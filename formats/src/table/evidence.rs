//! Tells a table from a native file with a mistake in it.

use super::cells::{SAMPLE_LINES, data_lines, separator, split, stated_separator};
use crate::decimal::is_number;
use crate::labels::{has_frame, has_header, is_prose};
use crate::names::is_missing_value;
use crate::text::{Piece, has_foreign_entry};

pub fn is_marked(text: &str) -> bool {
    let separator = separator(text);
    let lines = || data_lines(text).take(SAMPLE_LINES);
    let is_filled = |row: &Vec<Piece>| row.iter().any(|cell| !cell.text.is_empty());
    let rows: Vec<_> = lines().map(|line| split(line, separator)).filter(is_filled).collect();
    let Some(first) = rows.first() else { return false };
    let is_empty = |cell: Option<&Piece>| cell.is_some_and(|cell| cell.text.is_empty());
    let any_line = |test: fn(&str) -> bool| {
        lines().any(|line| test(line.text.split('#').next().unwrap_or_default()))
    };
    if stated_separator(text).is_some() || any_line(|code| code.contains('"')) {
        return true;
    } else if any_line(|code| code.contains('=') || code.trim_start().starts_with('[')) {
        return false;
    }
    match separator {
        b',' => {
            any_line(has_foreign_entry)
                || rows.len() > 1 && rows.iter().all(|row| is_empty(row.last()))
                || rows.len() > 1 && rows.iter().all(|row| is_empty(row.first()))
                || is_prose(first[0].text) && is_empty(first.get(1))
                || rows.iter().flatten().any(|cell| is_missing_value(cell.text))
                || has_header(&rows)
                || has_frame(&rows)
        }
        b' ' => {
            // `x -y` may be a difference, and a lone `2 x` a product.
            let is_plainly_split = |row: &Vec<Piece>| {
                row.iter().skip(1).any(|cell| !cell.text.starts_with(['+', '-']))
            };
            let is_numeric = rows.iter().flatten().all(|cell| is_number(cell.text));
            any_line(has_foreign_entry)
                || is_numeric && (rows.len() > 1 || is_plainly_split(first))
                || rows.len() > 1 && rows.iter().any(is_plainly_split)
        }
        _ => true,
    }
}
