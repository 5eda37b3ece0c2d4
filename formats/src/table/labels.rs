//! The parts of a table that are not entries: titles, headers, labels and error values.

use crate::decimal::is_number;
use crate::error::quoted;
use ncrank_certs::internal::is_name;

pub const MARGINS_IN_DOUBT: &str =
    "the first row and column are read as entries; if they are labels, delete them";

pub fn is_spreadsheet_error(text: &str) -> bool {
    let errors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
    errors.iter().any(|error| text.starts_with(error))
}

/// Several words, one of them too long for a variable, and no operator between them.
pub fn is_prose(text: &str) -> bool {
    let is_word = |word: &str| {
        let word = word.trim_end_matches([':', '.']);
        word.len() > 3 && word.chars().all(char::is_alphabetic)
    };
    text.split(' ').any(is_word)
        && (text.contains(' ') || text.ends_with(':'))
        && !text.contains(['+', '*', '^', '=', '[', ',', '\t'])
        && !text.contains(" -")
        && !text.contains(" /")
}

fn are_numbers<T: AsRef<str>>(cells: &[T]) -> bool {
    cells.iter().all(|cell| is_number(cell.as_ref()) || is_number(&cell.as_ref().replace(',', ".")))
}

fn counts_from<T: AsRef<str>>(start: usize, cells: impl Iterator<Item = T>) -> bool {
    cells.zip(start..).all(|(cell, number)| cell.as_ref().parse() == Ok(number))
}

fn is_label(cell: &str) -> bool {
    is_name(cell) || is_prose(cell)
}

/// Whether the first row holds words that cannot be entries, above nothing but numbers.
pub fn has_header<T: AsRef<str>>(rows: &[Vec<T>]) -> bool {
    let [first, body @ ..] = rows else { return false };
    first.iter().all(|cell| is_label(cell.as_ref()))
        && first.iter().any(|cell| is_prose(cell.as_ref()))
        && !body.is_empty()
        && body.iter().all(|row| are_numbers(row))
}

/// Whether an empty corner starts a header and a column of labels, as data frames are saved.
pub fn has_frame<T: AsRef<str>>(rows: &[Vec<T>]) -> bool {
    let [first, body @ ..] = rows else { return false };
    let [corner, header @ ..] = &first[..] else { return false };
    let labels = || body.iter().filter_map(|row| row.first());
    let header_is_names = header.iter().all(|cell| is_label(cell.as_ref()));
    let labels_count = counts_from(0, labels()) || header_is_names && counts_from(1, labels());
    let labels_are_names = labels().all(|cell| is_label(cell.as_ref()));
    let body_is_numbers = || body.iter().all(|row| are_numbers(row.get(1..).unwrap_or_default()));
    corner.as_ref().is_empty()
        && header.len() > 1
        && body.len() > 1
        && (counts_from(0, header.iter()) && labels_count
            || header_is_names && (labels_count || labels_are_names) && body_is_numbers())
}

/// Warnings for cells that can be read as entries, but may mean something else.
pub fn doubts_about_cells<T: AsRef<str>>(rows: &[Vec<T>]) -> impl Iterator<Item = String> {
    let is_debit = |cell: &&str| {
        let inside = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inside.is_some_and(|number| are_numbers(&[number]) && !number.starts_with('-'))
    };
    let debit = rows.iter().flatten().map(T::as_ref).find(is_debit).map(|cell| {
        format!(
            "{} is read as positive, though spreadsheets write a negative number so",
            quoted(cell)
        )
    });
    doubt_about_labels(rows).map(String::from).into_iter().chain(debit)
}

/// A warning for a row or column that can be read as entries, but more likely holds labels.
fn doubt_about_labels<T: AsRef<str>>(rows: &[Vec<T>]) -> Option<&'static str> {
    let [first, body @ ..] = rows else { return None };
    let starts_with = |row: &Vec<T>, least: usize| {
        row.first().is_some_and(|cell| is_name(cell.as_ref()) && cell.as_ref().len() >= least)
            && are_numbers(&row[1..])
    };
    let is_numeric = body.iter().all(|row| are_numbers(row));
    let is_names = first.iter().all(|cell| is_name(cell.as_ref()));
    let is_counting = first.len() > 2 && first.len() != rows.len() && counts_from(0, first.iter());
    let is_labelled = first.len() > 2 && body.iter().all(|row| starts_with(row, 2));
    let labels = || body.iter().filter_map(|row| row.first());
    let is_numbered =
        |start| counts_from(start, first.iter().skip(1)) && counts_from(start, labels());
    let has_named_corner = first.len() > 2 && is_name(first[0].as_ref());
    if body.is_empty() {
        None
    } else if has_named_corner && (is_numbered(0) || is_numbered(1)) {
        Some(MARGINS_IN_DOUBT)
    } else if is_numeric && (is_names || is_counting) || is_names && is_labelled {
        Some("the first row is read as entries; if it is a header, delete it")
    } else if first.len() > 1 && rows.iter().all(|row| starts_with(row, 3)) {
        Some("the first column is read as entries; if it holds labels, delete it")
    } else if body.last()?.first().is_some_and(|cell| cell.as_ref().eq_ignore_ascii_case("total")) {
        Some("the last row is read as entries; if it holds totals, delete it")
    } else {
        None
    }
}
