//! The words on the lines of a numeric file.

use crate::error::{Outcome, fail, quoted};
use crate::text::{Piece, is_digits, lines};

/// The trimmed lines that hold data, without their comments.
pub fn data_lines(text: &str) -> impl DoubleEndedIterator<Item = Piece<'_>> + Clone {
    lines(text).filter_map(|line| {
        let end = line.text.bytes().position(|byte| matches!(byte, b'%' | b'#'));
        let data = line.part(&line.text[..end.unwrap_or(line.text.len())]).trim();
        (!data.text.is_empty()).then_some(data)
    })
}

/// Exactly N words. `wanted` says what they are.
pub fn exactly<'a, const N: usize>(
    line: Piece<'a>,
    words: impl Iterator<Item = Piece<'a>>,
    wanted: &str,
) -> Outcome<[Piece<'a>; N]> {
    let (mut found, mut count) = ([line; N], 0);
    for word in words {
        if count == N {
            return fail(word.at, format!("expected only {wanted}, found {}", quoted(word.text)));
        }
        (found[count], count) = (word, count + 1);
    }
    if count < N {
        return fail(line.range().end, format!("expected {wanted}, but the line ends early"));
    }
    Ok(found)
}

/// A whole number. One that overflows is larger than every limit.
pub fn count(word: Piece, wanted: &str) -> Outcome<u64> {
    if !is_digits(word.text) {
        return fail(word.at, format!("expected {wanted}, found {}", quoted(word.text)));
    }
    Ok(word.text.parse().unwrap_or(u64::MAX))
}

/// An index from 1 to `most`, returned from 0.
pub fn index(word: Piece, most: u32, what: &str) -> Outcome<u32> {
    match word.text.parse::<u32>() {
        Ok(index) if (1..=most).contains(&index) => Ok(index - 1),
        _ => {
            let found = quoted(word.text);
            fail(word.at, format!("expected a {what} number from 1 to {most}, found {found}"))
        }
    }
}
