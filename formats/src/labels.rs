//! The parts of a table that are not entries: titles, headers, labels and error values.

use crate::decimal::is_number;
use ncrank_certs::internal::is_name;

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

pub fn are_numbers<T: AsRef<str>>(cells: &[T]) -> bool {
    cells.iter().all(|cell| is_number(cell.as_ref()) || is_number(&cell.as_ref().replace(',', ".")))
}

pub fn counts_from<T: AsRef<str>>(start: usize, cells: impl Iterator<Item = T>) -> bool {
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
    let header_counts = counts_from(0, header.iter()) || counts_from(1, header.iter());
    let header_is_names = header.iter().all(|cell| is_label(cell.as_ref()));
    let labels_count = counts_from(0, labels()) || counts_from(1, labels());
    let labels_are_names = labels().all(|cell| is_label(cell.as_ref()));
    let body_is_numbers = || body.iter().all(|row| are_numbers(row.get(1..).unwrap_or_default()));
    // Labels occur nowhere else, and no variable is likely to have so long a name.
    let is_apart = || {
        labels().take(20).all(|label| {
            label.as_ref().len() > 1
                && body
                    .iter()
                    .flatten()
                    .filter(|cell| cell.as_ref().contains(label.as_ref()))
                    .count()
                    == 1
        })
    };
    corner.as_ref().is_empty()
        && !header.is_empty()
        && !body.is_empty()
        && (labels_count && (header_counts || header_is_names)
            || labels_are_names
                && (header_counts || header_is_names && (body_is_numbers() || is_apart())))
}
