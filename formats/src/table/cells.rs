//! Finds the separator of a table, and cuts its lines into cells.

use crate::labels::is_spreadsheet_error;
use crate::text::{Piece, lines};

/// So many lines decide the separator.
pub const SAMPLE_LINES: usize = 200;

/// The lines that are not comments, nor Excel's `sep=`.
pub fn data_lines(text: &str) -> impl Iterator<Item = Piece<'_>> + Clone {
    let is_comment = |line: &str| line.starts_with(['#', '%']) && !is_spreadsheet_error(line);
    let code = lines(text).filter(move |line| !is_comment(line.text.trim_start()));
    code.skip(usize::from(stated_separator(text).is_some()))
}

pub fn stated_separator(text: &str) -> Option<u8> {
    match lines(text).next()?.text.trim_matches([' ', '"']).strip_prefix("sep=")?.as_bytes() {
        [separator] => Some(*separator),
        _ => None,
    }
}

/// The offsets of a sign outside quotes and brackets.
fn free(line: &str, sign: u8) -> impl Iterator<Item = usize> {
    let (mut depth, mut is_quoted) = (0usize, false);
    line.bytes().enumerate().filter_map(move |(offset, byte)| {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'(' | b'[' | b'{' if !is_quoted => depth += 1,
            b')' | b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        (byte == sign && depth == 0 && !is_quoted).then_some(offset)
    })
}

pub fn is_between_digits(text: &str, offset: usize) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    text[..offset].ends_with(is_digit) && text[offset + 1..].starts_with(is_digit)
}

/// A comma separates cells, unless each is between digits and another sign can do that.
pub fn separator(text: &str) -> u8 {
    let code = |line: Piece<'_>| line.text.split(" #").next().unwrap_or_default().trim().to_owned();
    let sample: Vec<_> = data_lines(text).take(SAMPLE_LINES).map(code).collect();
    let has = |sign| sample.iter().any(|line| free(line, sign).next().is_some());
    let commas_are_decimal =
        sample.iter().all(|line| free(line, b',').all(|offset| is_between_digits(line, offset)));
    let other = [b';', b'\t'].into_iter().find(|sign| commas_are_decimal && has(*sign));
    stated_separator(text).or(other).unwrap_or(if has(b',') { b',' } else { b' ' })
}

/// The cells of a line, without the space and the quotes around them.
pub fn split(line: Piece<'_>, separator: u8) -> Vec<Piece<'_>> {
    let mut cells = Vec::new();
    if separator == b' ' {
        cells = split_at_spaces(line);
    } else {
        let mut start = 0;
        for end in free(line.text, separator).chain([line.text.len()]) {
            cells.push(line.part(&line.text[start..end]).trim());
            start = end + 1;
        }
    }
    for cell in &mut cells {
        if let Some(inner) = cell.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            *cell = cell.part(inner).trim();
        }
    }
    cells
}

/// `a -b` is two cells, but `a - b` and `(a -b)` are one.
pub fn split_at_spaces(line: Piece<'_>) -> Vec<Piece<'_>> {
    let (mut cells, mut depth, mut is_open) = (Vec::<Piece>::new(), 0, false);
    for word in line.words() {
        let is_infix = matches!(word.text, "+" | "-") || word.text.starts_with(['*', '/', '^']);
        match cells.last_mut() {
            Some(cell) if is_open || is_infix => {
                *cell = line.part(&line.text[cell.at - line.at..word.range().end - line.at]);
            }
            _ => cells.push(word),
        }
        depth += word.text.matches(['(', '[', '{']).count() as isize;
        depth -= word.text.matches([')', ']', '}']).count() as isize;
        is_open = depth > 0 || word.text.ends_with(['+', '-', '*', '/', '^']);
    }
    cells
}
